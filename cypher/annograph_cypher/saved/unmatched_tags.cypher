// The values that their column's tagset lacks, in all corpora: slips, or gaps in the model.
MATCH (corpus:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column:Column)-[:HAS_HIT]->(hit)
WHERE column.model IS NOT NULL AND column.source = '' AND NOT (hit)-[:MATCHES]->()
  AND NOT hit.value =~ '[-_*|. ]*'
RETURN corpus.name AS corpus, column.label AS column, column.model AS model, hit.value AS value,
       hit.count AS count
ORDER BY corpus, column, count DESC, value
