// Returns the `texts` that start from $left to $right, in order and without their content.
MATCH (t:Text:Annograph) WHERE $left <= t.left <= $right
WITH t ORDER BY t.left
RETURN collect(t {.left, .right, .tokens, .part}) AS texts
