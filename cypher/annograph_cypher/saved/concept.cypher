// The tokens of all corpora that fall under the OLiA $concept, such as Noun, whatever their tagsets:
// each once, with the tag that says so most surely. A weight below 1 marks a tag that leaves it open.
MATCH (asked:CLASS:Annograph {model: 'olia', name: $concept})
CALL (asked) {
  RETURN asked AS concept
  UNION
  MATCH (concept:CLASS)-[:SUBCLASS_OF*]->(asked) WHERE asked.top AND concept.model = 'olia'
  RETURN concept
}
MATCH (concept)<-[d:DESCRIBES]-(:TAG)<-[m:MATCHES]-(hit:HIT)<-[:HAS_HIT]-(column:Column)
WHERE column.target = 'terminal' AND column.source = ''
WITH column, hit, m.alternative AS alternative, max(d.weight * m.share / m.alternatives) AS weight
WITH column, hit, sum(weight) AS weight
MATCH (corpus:Corpus:Annograph)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column)
WITH corpus, column, hit, weight ORDER BY weight DESC, column.order
WITH corpus, collect({key: column.key, value: hit.value, model: column.model, weight: weight}) AS tags
WITH corpus, tags,
     reduce(keys = [], tag IN tags | CASE WHEN tag.key IN keys THEN keys ELSE keys + tag.key END) AS keys
ORDER BY corpus.name
// Which property holds the tags differs by corpus, so the tokens are read by position, a document at
// a time, and the first rows come at once.
CALL (corpus, tags, keys) {
  MATCH (document:Document:Annograph)
  WHERE document.left >= corpus.left AND document.left <= corpus.right
  WITH *, [key IN keys | [tag IN tags WHERE tag.key = key | tag.value]] AS values
  ORDER BY document.left
  CALL (document, tags, keys, values) {
    WITH document.left AS first, document.right AS last
    MATCH (token:Terminal) USING INDEX SEEK token:Terminal(left)
    WHERE token.left >= first AND token.left <= last
    WITH token WHERE any(i IN range(0, size(keys) - 1) WHERE token[keys[i]] IN values[i])
    RETURN token, head([tag IN tags WHERE token[tag.key] = tag.value]) AS tag
    ORDER BY token.left
  }
  RETURN document, token, tag
}
RETURN corpus.name AS corpus, document.name AS document, token.tok AS word, tag.value AS tag,
       tag.model AS model, round(tag.weight, 3) AS weight
