// Returns how many `tokens` the texts from $left to $right have.
MATCH (t:Text:Annograph) WHERE $left <= t.left <= $right
RETURN sum(t.tokens) AS tokens
