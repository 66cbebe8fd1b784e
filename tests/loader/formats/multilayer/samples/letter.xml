<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="de">
<teiHeader><fileDesc><titleStmt><title>Ein <hi>Brief</hi></title><author>Jörg</author></titleStmt></fileDesc></teiHeader>
<text><body>
<p n="1"><s><w lemma="schön"><hi rend="initial">S</hi>chöne</w> <w lemma="Gruß">Grüße</w><pc>!</pc></s></p><pb n="2"/><p><s><choice><sic><w>Dien</w></sic><corr><w>Dein</w></corr></choice> <w>Jörg</w></s></p>
</body></text>
</TEI>
