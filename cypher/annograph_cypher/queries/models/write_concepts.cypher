// Makes the reference concepts equal to $concepts: maps of `properties` and `parents` (indexes).
// Those that stay keep their nodes, since the tags of unchanged models lead to them.
CALL () {
  MATCH (old:CLASS:Annograph {model: 'olia'})
  WHERE NOT old.name IN [concept IN $concepts | concept.properties.name]
  DETACH DELETE old
}
CALL () {
  MATCH (:CLASS:Annograph {model: 'olia'})-[link:SUBCLASS_OF]->()
  DELETE link
}
UNWIND $concepts AS concept
MERGE (class:CLASS:Annograph {model: 'olia', name: concept.properties.name})
SET class += concept.properties
WITH collect(class) AS classes
UNWIND range(0, size(classes) - 1) AS i
UNWIND $concepts[i].parents AS j
WITH classes[i] AS class, classes[j] AS parent
CREATE (class)-[:SUBCLASS_OF]->(parent)
