<paula version="1.1"><header/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="s1"><rel id="r1" type="edge" xlink:href="doc.tok.xml#t1"/><rel id="r2" xlink:href="#s2"/></struct>
<struct id="s2"><rel id="r3" xlink:href="chunks.doc.mark.xml#m2"/></struct>
</structList></paula>
