// Returns the `ids` of the columns of $corpus that no layer has; no row if there are none.
MATCH (c:Column:Annograph) WHERE c.id IS NOT NULL AND c.corpus = $corpus
  AND NOT EXISTS { (c)<-[:HAS_COLUMN]-() }
WITH collect(c.id) AS ids WHERE ids <> []
RETURN ids
