// Records $findings about the language of columns of $corpus: maps of `id` and `properties`.
UNWIND $findings AS finding
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c:Column {id: finding.id})
SET c += finding.properties
