// The $limit commonest values that contain $part, of the column with the id $column of $corpus.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c:Column {id: $column})
MATCH (c)-[:HAS_HIT]->(h:HIT)
WHERE toLower(h.value) CONTAINS toLower($part)
RETURN h.value AS value, h.count AS count
ORDER BY count DESC, value LIMIT $limit
