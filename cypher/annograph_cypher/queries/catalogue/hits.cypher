// Returns `hits`, a list of [value, count], of the column with the id $column.
MATCH (:Column:Annograph {id: $column})-[:HAS_HIT]->(h)
WITH h.value AS value, h.count AS count ORDER BY value
RETURN collect([value, count]) AS hits
