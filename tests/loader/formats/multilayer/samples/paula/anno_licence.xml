<paula version="1.1"><header/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="licence" xml:base="anno.xml">
<feat xlink:href="#anno_1" value="free"/>
</featList></paula>
