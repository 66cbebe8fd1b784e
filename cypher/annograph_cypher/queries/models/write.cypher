// Creates a model: $model (its properties), $classes (its own) and $tags. Classes are referred to
// by their index in the reference $concepts (names) followed by $classes, so that no link needs a
// look-up.
CREATE (model:MODEL:Annograph)
SET model = $model
WITH model
CALL (model) {
  UNWIND $concepts AS name
  MATCH (concept:CLASS:Annograph {model: 'olia', name: name})
  USING INDEX SEEK concept:CLASS(model, name)
  FOREACH (_ IN CASE WHEN model.name = 'olia' THEN [1] ELSE [] END |
    CREATE (concept)-[:IN_MODEL]->(model))
  RETURN collect(concept) AS concepts
}
CALL (model) {
  UNWIND $classes AS row
  CREATE (class:CLASS:Annograph {model: model.name, name: row.name, iri: row.iri})
  CREATE (class)-[:IN_MODEL]->(model)
  RETURN collect(class) AS own
}
WITH model, own, concepts + own AS classes
CALL (own, classes) {
  UNWIND range(0, size(own) - 1) AS i
  UNWIND $classes[i].parents AS j
  WITH own[i] AS class, classes[j] AS parent
  CREATE (class)-[:SUBCLASS_OF]->(parent)
}
UNWIND $tags AS row
CREATE (tag:TAG:Annograph)-[:IN_MODEL]->(model)
SET tag = row.properties
WITH tag, row, classes
CALL (tag, row, classes) {
  UNWIND row.classes AS i
  WITH tag, classes[i] AS class
  CREATE (tag)-[:INSTANCE_OF]->(class)
}
CALL (tag, row, classes) {
  UNWIND row.descriptions AS description
  WITH tag, description, classes[description[0]] AS concept
  CREATE (tag)-[:DESCRIBES {property: description[1], weight: description[2]}]->(concept)
}
