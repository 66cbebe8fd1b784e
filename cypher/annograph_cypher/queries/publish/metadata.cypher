// Gives every document of $corpus the properties $all, and some more: $single is a list of
// [position, properties].
CALL () {
  MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_SUBCORPUS*0..]->()-[:HAS_DOCUMENT]->(d)
  SET d += $all
}
UNWIND $single AS document
MATCH (d:Document:Annograph {left: document[0]})
SET d += document[1]
