// Records $findings for columns of $corpus: maps of `id`, `properties`, and `matches`, which replace
// the MATCHES of the column's HITs (steps 5 and 6 of Algorithm 1).
UNWIND $findings AS finding
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c:Column {id: finding.id})
CALL (c) {
  WITH c WHERE c.model IS NOT NULL
  MATCH (c)-[:HAS_HIT]->()-[old:MATCHES]->()
  DELETE old
}
SET c += finding.properties
WITH c, finding
UNWIND finding.matches AS row
MATCH (hit:HIT:Annograph {column: finding.id, value: row.value})
USING INDEX SEEK hit:HIT(column, value)
UNWIND row.matches AS met
MATCH (tag:TAG) WHERE elementId(tag) = met.id
CREATE (hit)-[:MATCHES {type: met.type, alternative: met.alternative,
                        alternatives: met.alternatives, share: met.share}]->(tag)
