// Returns the properties of $corpus and of its layers, columns and components.
MATCH (c:Corpus:Annograph {name: $corpus})
RETURN properties(c) AS corpus,
  [(c)-[:HAS_LAYER]->(l) | properties(l)] AS layers,
  [(c)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(x) | properties(x)] AS columns,
  [(c)-[:HAS_LAYER]->()-[:HAS_COMPONENT]->(x) | properties(x)] AS components
