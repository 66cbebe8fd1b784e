// Returns the position `left` of the middle one of the documents from $left to $right.
MATCH (d:Document:Annograph) WHERE $left <= d.left <= $right
WITH d.left AS left ORDER BY left
WITH collect(left) AS starts
RETURN coalesce(starts[size(starts) / 2], $left) AS left
