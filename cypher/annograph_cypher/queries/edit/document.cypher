// Returns the position `left` of the last document that starts from $first to $position.
MATCH (d:Document:Annograph) WHERE d.left >= $first AND d.left <= $position
RETURN d.left AS left ORDER BY d.left DESC LIMIT 1
