// Deletes the history of $corpus.
MATCH (e:Edit:Annograph {corpus: $corpus})
OPTIONAL MATCH (e)-[:HAS_PATCHES]->(p)
DETACH DELETE e, p
