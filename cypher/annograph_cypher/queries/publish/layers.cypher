// Replaces the layers of $corpus by $layers, with the $columns, which exist, and $components.
MATCH (c:Corpus:Annograph {name: $corpus})
CALL (c) {
  MATCH (c)-[:HAS_LAYER]->(l)
  OPTIONAL MATCH (l)-[:HAS_COMPONENT]->(x)
  DETACH DELETE l, x
}
UNWIND $layers AS layer
CREATE (c)-[:HAS_LAYER]->(l:Layer:Annograph) SET l = layer
WITH l, layer.name AS name
CALL (l, name) {
  UNWIND [x IN $components WHERE x.layer = name] AS component
  CREATE (l)-[:HAS_COMPONENT]->(x:Component:Annograph) SET x = component
}
UNWIND [x IN $columns WHERE x.layer = name] AS column
MATCH (x:Column:Annograph {id: column.id})
CREATE (l)-[:HAS_COLUMN]->(x) SET x += column, x.suspended = null
