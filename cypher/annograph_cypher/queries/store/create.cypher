// Makes the database a store of format $format, unless it is one. Returns its format.
MERGE (s:Annograph {singleton: 'store'})
ON CREATE SET s:Store, s.format = $format, s.clock = timestamp()
RETURN s.format AS format
