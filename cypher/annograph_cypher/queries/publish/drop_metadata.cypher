// Removes the keys of the map $document from the documents of $corpus, and those of $corpus_keys
// from the corpus and its subcorpora. The maps' values are null.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_SUBCORPUS*0..]->(s)
SET s += $corpus_keys
WITH s
MATCH (s)-[:HAS_DOCUMENT]->(d)
SET d += $document
