// Returns each `gram` that the subquery <grams> gives at least $least times and in at least
// $documents documents, with its `count` and `documents`: the $limit commonest.
CALL () {
<grams>
}
WITH gram, collect(document) AS documents
WITH gram, documents, size(documents) AS count WHERE count >= $least
// A document's grams come together, so each change of the number is another document.
WITH gram, count, size([i IN range(0, count - 1) WHERE i = 0 OR documents[i] <> documents[i - 1]])
  AS documents
WHERE documents >= $documents
RETURN gram, count, documents ORDER BY count DESC, gram LIMIT $limit
