// Takes $corpus out of the catalogue. Its documents and columns remain to be swept away.
MATCH (c:Corpus:Annograph {name: $corpus})
WITH c, [(c)-[:HAS_LAYER]->(l) | l] + [(c)-[:HAS_LAYER]->()-[:HAS_COMPONENT]->(x) | x]
  + COLLECT { MATCH (c)-[:HAS_SUBCORPUS*]->(s) RETURN s } AS parts
FOREACH (part IN parts | DETACH DELETE part)
DETACH DELETE c
