// Returns the `sentences` that start from $left to $right: each one's first and last position.
MATCH (s:Nonterminal) USING INDEX SEEK s:Nonterminal(left)
WHERE s.left >= $left AND s.left <= $right AND s:Sentence AND s.empty IS NULL
RETURN collect([s.left, s.right]) AS sentences
