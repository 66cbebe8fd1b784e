// Gives $corpus, which it creates if need be, $properties and a new version.
MATCH (s:Annograph {singleton: 'store'})
SET s.clock = s.clock + 1
MERGE (c:Corpus:Annograph {name: $corpus})
SET c += $properties, c.version = s.clock
