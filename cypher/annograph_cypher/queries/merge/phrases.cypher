// Returns the first and last position of each nonterminal of $layer, from $left to $right, that has
// one of $values under $key.
MATCH (n:Nonterminal) WHERE $left <= n.left <= $right
  AND n.layer = $layer AND n[$key] IN $values AND n.empty IS NULL
RETURN collect([n.left, n.right]) AS pairs
