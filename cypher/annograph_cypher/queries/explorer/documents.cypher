// The properties of the documents of $corpus whose names contain $part: $limit from $offset on.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_SUBCORPUS*0..]->()-[:HAS_DOCUMENT]->(d:Document)
WHERE toLower(d.name) CONTAINS toLower($part)
RETURN properties(d) AS document
ORDER BY d.left SKIP $offset LIMIT $limit
