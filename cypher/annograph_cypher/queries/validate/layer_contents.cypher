// A Layer has one name, and the nodes and relations that the catalogue says it has.
// Returns each offending Layer `n` of $corpus, which runs from $left to $right, and its `fault`.
CALL () {
  MATCH (node:Nonterminal) WHERE $left <= node.left <= $right
  WITH node.layer AS layer, count(*) AS count
  RETURN collect([layer, count]) AS nodes
}
CALL () {
  MATCH (node:Terminal|Nonterminal) WHERE $left <= node.left <= $right
  MATCH (node)-[relation:!NEXT]->()
  WITH relation.layer AS layer, count(*) AS count
  RETURN collect([layer, count]) AS relations
}
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->(n)
WITH n,
  coalesce([found IN nodes WHERE found[0] = n.name][0][1], 0) AS nodes,
  coalesce([found IN relations WHERE found[0] = n.name][0][1], 0) AS relations,
  reduce(sum = 0, count IN [(n)-[:HAS_COMPONENT]->(c) | c.count] | sum + count) AS listed
WITH n, CASE
  WHEN n.name IS NULL THEN 'it has no name'
  WHEN nodes <> n.nodes THEN 'it has ' + nodes + ' nodes, not ' + n.nodes
  WHEN relations <> listed THEN 'it has ' + relations + ' relations, not ' + listed
END AS fault
WHERE fault IS NOT NULL
RETURN n, fault
