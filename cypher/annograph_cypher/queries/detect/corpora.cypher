// Returns the names of all corpora.
MATCH (c:Corpus:Annograph) RETURN c.name AS name ORDER BY name
