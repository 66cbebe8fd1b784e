<paula version="1.1"><header/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="syntax.doc.struct.xml">
<feat xlink:href="#r1" value="SBJ"/>
</featList></paula>
