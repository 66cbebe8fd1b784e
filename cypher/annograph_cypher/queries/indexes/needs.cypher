// Returns the keys whose indexes are `used`, the `tokens` of the corpora that use them, and the
// keys that are `awaited` since a load that is over suspended them.
CALL () {
  MATCH (c:Corpus:Annograph) WHERE c.name IS NOT NULL
    AND EXISTS { (c)-[:HAS_LAYER]->()-[:HAS_COLUMN]->({indexed: true}) }
  RETURN sum(c.tokens) AS tokens
}
CALL () {
  MATCH (:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(x)
  WHERE x.indexed OR x.suspended IS NOT NULL
  WITH x, x.suspended IS NOT NULL AND NOT EXISTS { (:AnnographLock {corpus: x.suspended}) } AS due
  RETURN collect(DISTINCT CASE WHEN x.indexed THEN x.key END) AS used,
    collect(DISTINCT CASE WHEN due THEN x.key END) AS awaited
}
RETURN used, tokens, awaited
