// Returns the $limit commonest values of each of the $columns (ids), with their counts.
UNWIND $columns AS id
RETURN id, COLLECT {
  MATCH (hit:HIT:Annograph) USING INDEX SEEK hit:HIT(column, value)
  WHERE hit.column = id AND hit.value IS NOT NULL
  WITH hit.value AS value, hit.count AS count ORDER BY count DESC, value LIMIT $limit
  RETURN [value, count]
} AS values
