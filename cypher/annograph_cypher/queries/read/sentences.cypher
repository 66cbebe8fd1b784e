// Returns the `count` of the sentences of $layer from $left to $right.
MATCH (s:Nonterminal) WHERE $left <= s.left <= $right AND s:Sentence AND s.layer = $layer
RETURN count(s) AS count
