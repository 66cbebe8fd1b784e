// Returns each `gram` that the clauses <grams> bind at least $least times and in at least
// $documents documents, with its `count` and `documents`: the $limit commonest.
<grams>
WITH gram, collect(document) AS documents
WHERE size(documents) >= $least AND size(documents) >= $documents
// Most grams occur once, and most are not returned, so documents are told apart as late as can be.
WITH gram, documents WHERE CASE WHEN $documents <= 1 THEN true
  ELSE COUNT { UNWIND documents AS document RETURN DISTINCT document } >= $documents END
WITH gram, documents, size(documents) AS count ORDER BY count DESC, gram LIMIT $limit
RETURN gram, count, CASE WHEN count = 1 THEN 1
  ELSE COUNT { UNWIND documents AS document RETURN DISTINCT document } END AS documents
ORDER BY count DESC, gram
