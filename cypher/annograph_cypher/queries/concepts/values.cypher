// Returns the values of $columns (ids) of $corpus that fall, or may fall, under one of $concepts:
// per column, a list of value, count and weight (1 where the value leaves no doubt).
MATCH (asked:CLASS:Annograph {model: 'olia'}) WHERE asked.name IN $concepts
// DESCRIBES leads to all concepts above a tag's own, but for the top ones.
CALL (asked) {
  RETURN asked AS concept
  UNION
  MATCH (concept:CLASS {model: 'olia'})-[:SUBCLASS_OF*]->(asked) WHERE asked.top
  RETURN concept
}
WITH collect(DISTINCT concept) AS concepts
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column:Column)
WHERE column.id IN $columns
CALL (column, concepts) {
  MATCH (column)-[:HAS_HIT]->(hit)-[m:MATCHES]->(tag)
  WITH tag, collect([hit, m]) AS uses
  MATCH (tag)-[d:DESCRIBES]->(concept) WHERE concept IN concepts
  WITH tag, uses, max(d.weight) AS weight
  UNWIND uses AS use
  WITH use[0] AS hit, use[1] AS m, weight
  WITH hit, m.alternative AS alternative, max(weight * m.share / m.alternatives) AS weight
  WITH hit, sum(weight) AS weight ORDER BY hit.count DESC, hit.value
  RETURN collect([hit.value, hit.count, round(weight, 6)]) AS values
}
RETURN column.id AS column, values
