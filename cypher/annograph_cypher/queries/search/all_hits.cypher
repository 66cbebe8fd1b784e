// Returns each `value` of a $column, given by its id, with its `count`.
MATCH (h:HIT:Annograph {column: $column}) WHERE h.value IS NOT NULL
RETURN h.value AS value, h.count AS count
