<paula version="1.1"><header/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="dep" xml:base="doc.tok.xml">
<rel id="d1" xlink:href="#t2" target="#t1"/>
</relList></paula>
