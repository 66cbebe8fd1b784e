// How many nodes or edges fall under the OLiA $concept, such as Noun, per corpus and column, and with
// which tags. It reads no token, so it is quick at any size.
MATCH (:CLASS:Annograph {model: 'olia', name: $concept})<-[:DESCRIBES]-(:TAG)<-[:MATCHES]-(hit:HIT)
WITH DISTINCT hit ORDER BY hit.count DESC, hit.value
MATCH (corpus:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column:Column)-[:HAS_HIT]->(hit)
WHERE column.source = ''
WITH corpus, column, sum(hit.count) AS count, collect(hit.value) AS tags
RETURN corpus.name AS corpus, column.label AS column, column.model AS model, count,
       round(100.0 * count / column.count, 2) AS percent,
       reduce(text = tags[0], tag IN tags[1..10] | text + ' ' + tag) AS tags
ORDER BY corpus, column
