// The source and the target of a Relation are Nodes of one document, and it has a Layer.
// Returns each offending node `n` from $left to $right, and its `fault`. $layers are the corpus's.
MATCH (document:Document:Annograph) WHERE $left <= document.left <= $right
WITH document.left AS first, document.right AS last
MATCH (n:Terminal|Nonterminal) WHERE first <= n.left <= last
MATCH (n)-[relation:!NEXT]->(target)
WITH n, type(relation) AS type, CASE
  WHEN NOT target:Node THEN 'ends in something that is no Node'
  WHEN NOT first <= coalesce(target.left, -1) <= last THEN 'ends in another document'
  WHEN NOT coalesce(relation.layer, '') IN $layers THEN 'has no layer of the corpus'
END AS fault
WHERE fault IS NOT NULL
RETURN n, 'its ' + type + ' relation ' + fault AS fault
