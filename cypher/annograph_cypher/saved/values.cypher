// The $limit (default: 20) commonest values of the column $column (default: tok), with their
// counts, in $corpus (default:), or in all corpora if that is empty.
MATCH (c:Corpus:Annograph) WHERE c.name IS NOT NULL AND $corpus IN ['', c.name]
MATCH (c)-[:HAS_LAYER]->()-[:HAS_COLUMN]->({label: $column})-[:HAS_HIT]->(hit)
RETURN hit.value AS value, sum(hit.count) AS count
ORDER BY count DESC, value LIMIT toInteger($limit)
