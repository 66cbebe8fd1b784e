// From $left to $right, deletes the terminals' keys that the map $nulls has and, if $structure,
// the nonterminals and edges of $layer.
CALL () {
  MATCH (n:Nonterminal) WHERE $structure AND $left <= n.left <= $right AND n.layer = $layer
  DETACH DELETE n
}
CALL () {
  MATCH (n:Nonterminal) WHERE $structure AND $left <= n.left <= $right
  MATCH (n)-[edge]->() WHERE edge.layer = $layer
  DELETE edge
}
MATCH (t:Terminal) WHERE $left <= t.left <= $right
SET t += $nulls
WITH t WHERE $structure
MATCH (t)-[edge]->() WHERE edge.layer = $layer
DELETE edge
