// Returns the `documents` that start from $left to $right, in order: each one's left, right,
// tokens and name.
MATCH (d:Document:Annograph) WHERE $left <= d.left <= $right
WITH d ORDER BY d.left
RETURN collect([d.left, d.right, d.tokens, d.name]) AS documents
