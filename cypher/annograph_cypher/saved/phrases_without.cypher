// Absence: the phrases of the category $category (default: NP) that dominate no token of the
// concept $concept (default: Pronoun), in $corpus (default:), or in all corpora if that is empty.
// Returns their corpus, document, layer and words.
MATCH (c:Corpus:Annograph) WHERE c.name IS NOT NULL AND $corpus IN ['', c.name]
WITH c, COLLECT {
  MATCH (c)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column {target: 'terminal'})-[:HAS_HIT]->(hit)
  MATCH (hit)-[:MATCHES]->()-[:DESCRIBES]->(:CLASS {name: $concept})
  RETURN DISTINCT [column.key, hit.value]
} AS tags
MATCH (c)-[:HAS_SUBCORPUS*0..]->()-[:HAS_DOCUMENT]->(d)
WITH c, tags, d, d.left AS first, d.right AS last
MATCH (phrase:Nonterminal) WHERE first <= phrase.left <= last AND phrase.cat = $category
  AND NOT EXISTS {
    MATCH (phrase)-[:HAS_CHILD*]->(t:Terminal) WHERE any(tag IN tags WHERE t[tag[0]] = tag[1])
  }
WITH c, d, phrase, COLLECT {
  MATCH (phrase)-[:HAS_CHILD*]->(t:Terminal) WITH DISTINCT t RETURN t.tok ORDER BY t.left
} AS words
RETURN c.name AS corpus, d.name AS document, phrase.layer AS layer,
  reduce(text = head(words), word IN tail(words) | text + ' ' + word) AS words
ORDER BY corpus, phrase.left, phrase.right DESC
