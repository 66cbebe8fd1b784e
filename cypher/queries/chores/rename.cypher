// From $left to $right, renames $layer to $new, and the terminals' $keys to $new_keys.
CALL () {
  MATCH (n:Nonterminal) WHERE $left <= n.left <= $right
  CALL (n) { MATCH (n)-[edge]->() WHERE edge.layer = $layer SET edge.layer = $new }
  WITH n WHERE n.layer = $layer
  SET n.layer = $new
}
MATCH (t:Terminal) WHERE $left <= t.left <= $right
CALL (t) { MATCH (t)-[edge]->() WHERE edge.layer = $layer SET edge.layer = $new }
WITH t, keys(t) AS present
UNWIND [i IN range(0, size($keys) - 1) WHERE $keys[i] IN present] AS i
WITH t, $keys[i] AS old, $new_keys[i] AS new
SET t[new] = t[old]
REMOVE t[old]
