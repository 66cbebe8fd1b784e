// Creates $documents and $texts, which are lists of properties.
CALL () { UNWIND $documents AS properties CREATE (d:Document:Annograph) SET d = properties }
CALL () { UNWIND $texts AS properties CREATE (t:Text:Annograph) SET t = properties }
