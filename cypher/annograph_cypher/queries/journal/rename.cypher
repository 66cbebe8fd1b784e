// From $left to $right, renames keys of the terminals and, if $structure, $layer to $new on
// nonterminals and edges. <entries> are `b: coalesce(t.a, t.b), a: null` to rename `a` to `b`.
CALL () {
  MATCH (n:Nonterminal) WHERE $structure AND $left <= n.left <= $right
  CALL (n) { MATCH (n)-[edge]->() WHERE edge.layer = $layer SET edge.layer = $new }
  WITH n WHERE n.layer = $layer
  SET n.layer = $new
}
MATCH (t:Terminal) WHERE $left <= t.left <= $right
SET t += {<entries>}
WITH t WHERE $structure
MATCH (t)-[edge]->() WHERE edge.layer = $layer
SET edge.layer = $new
