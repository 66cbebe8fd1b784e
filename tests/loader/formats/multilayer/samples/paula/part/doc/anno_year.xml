<paula version="1.1"><header/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="year" xml:base="anno.xml">
<feat xlink:href="#anno_1" value="1999"/>
</featList></paula>
