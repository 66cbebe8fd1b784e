// A Nonterminal is in one Layer of its corpus.
// Returns each offending node `n` from $left to $right, and its `fault`. $layers are the corpus's.
MATCH (n:Nonterminal) WHERE $left <= n.left <= $right AND NOT coalesce(n.layer, '') IN $layers
RETURN n, 'it has no layer of the corpus' AS fault
