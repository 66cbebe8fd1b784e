// Returns, for each document that starts from $left to $right, its `left` and the `values` of some
// metadata. Each of the $fields is a list of keys on documents and one of keys on corpora; the
// document's own value counts first, then that of the nearest corpus above it.
MATCH (d:Document:Annograph) WHERE $left <= d.left <= $right
WITH d, COLLECT {
  MATCH path = (d)<-[:HAS_DOCUMENT|HAS_SUBCORPUS*]-(above) RETURN above ORDER BY length(path)
} AS corpora
RETURN d.left AS left, [field IN $fields | head([value IN
  reduce(found = [key IN field[0] | d[key]], c IN corpora | found + [key IN field[1] | c[key]])
  WHERE value IS NOT NULL])] AS values
