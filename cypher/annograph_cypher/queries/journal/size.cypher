// Returns how many `tokens` the texts from $left to $right have, and the most `properties` that
// the first token of any of them has.
MATCH (t:Text:Annograph) WHERE $left <= t.left <= $right
WITH sum(t.tokens) AS tokens, collect(t.left) + $left AS starts
UNWIND starts AS start
OPTIONAL MATCH (first:Terminal {left: start})
RETURN tokens, coalesce(max(size(keys(first))), 0) AS properties
