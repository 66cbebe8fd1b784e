// Lets readers use the suspended indexes of $keys again.
MATCH (s:Annograph {singleton: 'store'})
SET s.clock = s.clock + 1
WITH s
MATCH (c:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(x)
WHERE x.suspended IS NOT NULL AND x.key IN $keys
SET x.indexed = true, x.suspended = null
WITH DISTINCT s, c
CALL (s, c) { SET s.clock = s.clock + 1 SET c.version = s.clock }
