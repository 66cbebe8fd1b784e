// Returns as `sentences` the first and last position of each span that starts from $left to $right
// and has one of the $columns: pairs of a layer and a key.
MATCH (s:Nonterminal) USING INDEX SEEK s:Nonterminal(left)
WHERE s.left >= $left AND s.left <= $right AND s.empty IS NULL
  AND any(column IN $columns WHERE s.layer = column[0] AND s[column[1]] IS NOT NULL)
RETURN collect(DISTINCT [s.left, s.right]) AS sentences
