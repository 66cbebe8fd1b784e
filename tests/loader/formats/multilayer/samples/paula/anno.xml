<paula version="1.1"><header/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="annoSet">
<struct id="anno_1"/>
</structList></paula>
