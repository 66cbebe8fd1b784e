// Tells the readers of every corpus to do without indexes while $corpus is loaded.
MATCH (s:Annograph {singleton: 'store'})
SET s.clock = s.clock + 1
WITH s
MATCH (c:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(x {indexed: true})
SET x.indexed = false, x.suspended = $corpus
WITH DISTINCT s, c
CALL (s, c) { SET s.clock = s.clock + 1 SET c.version = s.clock }
