// Returns whether a HIT of a $column, given by its id, has $least characters or more, as `found`.
RETURN EXISTS {
  MATCH (h:HIT:Annograph {column: $column}) WHERE h.value IS NOT NULL AND size(h.value) >= $least
} AS found
