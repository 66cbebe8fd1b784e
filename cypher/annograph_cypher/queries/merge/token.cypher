// Returns the properties of the token at $position.
MATCH (t:Terminal {left: $position})
RETURN properties(t) AS token
