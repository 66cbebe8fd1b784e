// Returns the `texts` of the documents that start from $left to $right: each one's first and last
// position.
MATCH (d:Document:Annograph) WHERE d.left >= $left AND d.left <= $right
MATCH (d)-[:HAS_TEXT]->(text) WHERE text.tokens > 0
RETURN collect([text.left, text.right]) AS texts
