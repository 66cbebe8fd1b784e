// Returns the `count` of the $value in the $column, given by its id.
MATCH (h:HIT:Annograph {column: $column, value: $value})
RETURN sum(h.count) AS count
