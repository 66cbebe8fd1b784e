<paula version="1.1"><header/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="chunk" xml:base="doc.tok.xml">
<mark id="m1" xlink:href="#xpointer(id('t2')/range-to(id('t4')))"/>
<mark id="m2" xlink:href="(#t2,#t4)"/>
</markList></paula>
