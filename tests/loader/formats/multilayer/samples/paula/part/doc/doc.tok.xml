<paula version="1.1"><header/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="doc.text.xml">
<mark id="t1" xlink:href="#xpointer(string-range(//body,'',1,2))"/>
<mark id="t2" xlink:href="#xpointer(string-range(//body,'',4,5))"/>
<mark id="t3" xlink:href="#xpointer(string-range(//body,'',10,2))"/>
<mark id="t4" xlink:href="#xpointer(string-range(//body,'',13,2))"/>
</markList></paula>
