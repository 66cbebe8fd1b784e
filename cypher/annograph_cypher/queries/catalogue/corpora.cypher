// Returns every corpus with its size and its layers, by name.
MATCH (c:Corpus:Annograph) WHERE c.name IS NOT NULL
RETURN c.name AS name, c.documents AS documents, c.tokens AS tokens, c.sentences AS sentences,
  COLLECT { MATCH (c)-[:HAS_LAYER]->(l) RETURN l.name ORDER BY l.order } AS layers,
  c.version AS version, c.changing IS NOT NULL AS changing
ORDER BY name
