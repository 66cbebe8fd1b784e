// Returns the `version` of $corpus, and whether its published documents are `changing`.
MATCH (c:Corpus:Annograph {name: $corpus})
RETURN c.version AS version, c.changing IS NOT NULL AS changing
