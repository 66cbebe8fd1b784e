// From $left to $right, deletes the nonterminals and edges of $layer and the terminals' $keys.
CALL () {
  MATCH (n:Nonterminal) WHERE $left <= n.left <= $right AND n.layer = $layer
  DETACH DELETE n
}
CALL () {
  MATCH (n:Nonterminal) WHERE $left <= n.left <= $right
  MATCH (n)-[edge]->() WHERE edge.layer = $layer
  DELETE edge
}
MATCH (t:Terminal) WHERE $left <= t.left <= $right
CALL (t) { MATCH (t)-[edge]->() WHERE edge.layer = $layer DELETE edge }
UNWIND [key IN keys(t) WHERE key IN $keys] AS key
REMOVE t[key]
