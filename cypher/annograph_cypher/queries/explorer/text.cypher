// The document at $position of $corpus, and the first and last position of the text there,
// which may be stored in several parts.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_SUBCORPUS*0..]->()-[:HAS_DOCUMENT]->(d:Document)
WHERE d.left <= $position <= d.right
MATCH (d)-[:HAS_TEXT]->(t:Text)
WHERE t.left / 16777216 = $position / 16777216
WITH d, min(t.left) AS first, max(t.right) AS last
WHERE first <= $position <= last
RETURN properties(d) AS document, first, last
