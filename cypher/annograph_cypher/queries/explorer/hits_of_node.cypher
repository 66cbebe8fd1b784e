// The HITs of the annotations of the text node with the element id $id, each with its column's
// label; those that match a tag come first. No edge leads there: the value is the link.
MATCH (n:Node) WHERE elementId(n) = $id
MATCH (corpus:Corpus:Annograph) WHERE corpus.left <= n.left <= corpus.right
MATCH (corpus)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c:Column)
WHERE n[c.key] IS NOT NULL AND coalesce(c.source, '') = ''
  AND (c.target = 'terminal' AND n:Terminal OR c.target = 'nonterminal' AND c.layer = n.layer)
MATCH (h:HIT {column: c.id, value: n[c.key]})
RETURN c.label AS column, h AS hit
ORDER BY EXISTS { (h)-[:MATCHES]->() } DESC, c.order
