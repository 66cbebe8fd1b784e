// The nonterminals that carry a column and cover a token.
// Returns: value, left, right, gaps.
// Parameters: $corpus, the corpus's name; $layer and $key, the column's.
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (n:Nonterminal) WHERE n.left >= c.left AND n.left <= c.right
  AND n.layer = $layer AND n[$key] IS NOT NULL AND n.empty IS NULL
RETURN n[$key] AS value, n.left AS left, n.right AS right, coalesce(n.gaps, []) AS gaps
