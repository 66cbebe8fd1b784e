// A Document has one name, one place in its corpus, and the terminals that the catalogue says.
// Returns each offending Document `n` from $left to $right, and its `fault`.
MATCH (n:Document:Annograph) WHERE $left <= n.left <= $right
WITH n, n.left AS first, n.right AS last
WITH n, COUNT { MATCH (t:Terminal) WHERE first <= t.left <= last } AS tokens
WITH n, CASE
  WHEN n.name IS NULL THEN 'it has no name'
  WHEN COUNT { ()-[:HAS_DOCUMENT]->(n) } <> 1 THEN 'it is not in exactly one corpus or subcorpus'
  WHEN tokens <> n.tokens THEN 'it has ' + tokens + ' terminals, not ' + n.tokens
END AS fault
WHERE fault IS NOT NULL
RETURN n, fault
