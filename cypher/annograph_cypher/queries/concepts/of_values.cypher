// Returns, for each value of $columns (ids) of $corpus, the reference concepts that it falls or may
// fall under, each with its weight: 1 where the value leaves no doubt.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column:Column)
WHERE column.id IN $columns
MATCH (column)-[:HAS_HIT]->(hit)-[m:MATCHES]->()-[d:DESCRIBES]->(concept)
WITH column, hit, concept, m.alternative AS alternative,
     max(d.weight * m.share / m.alternatives) AS weight
WITH column, hit, concept, sum(weight) AS weight
RETURN column.id AS column, hit.value AS value, hit.count AS count,
       collect([concept.name, round(weight, 6)]) AS concepts
ORDER BY count DESC, value
