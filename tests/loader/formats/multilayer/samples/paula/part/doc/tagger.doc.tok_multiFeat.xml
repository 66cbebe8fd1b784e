<paula version="1.1"><header/>
<multiFeatList xmlns:xlink="http://www.w3.org/1999/xlink" type="multiFeat" xml:base="doc.tok.xml">
<multiFeat xlink:href="#t2"><feat name="pos" value="VBZ"/><feat name="lemma" value="take"/></multiFeat>
</multiFeatList></paula>
