// How often each pair of values stands on one token, for the tokens that have a gold value.
// Returns: found (null where the token has none), gold, count.
// Parameters: $corpus, the corpus's name; $found and $gold, the keys of two columns of terminals.
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (t:Terminal) WHERE t.left >= c.left AND t.left <= c.right
WITH t[$found] AS found, t[$gold] AS gold
WHERE gold IS NOT NULL
RETURN found, gold, count(*) AS count
