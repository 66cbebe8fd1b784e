// No Node is its own ancestor.
// Returns each offending node `n` from $left to $right, and its `fault`.
// Every cycle has an edge whose child is no shorter than its parent, so only those are followed.
MATCH (n:Nonterminal)-[:HAS_CHILD]->(child:Nonterminal)
WHERE $left <= n.left <= $right AND child.right - child.left >= n.right - n.left
CALL (n, child) {
  MATCH (child)-[:HAS_CHILD*0..]->(below)
  WITH DISTINCT below
  RETURN count(CASE WHEN below = n THEN 1 END) AS returns
}
WITH n WHERE returns > 0
RETURN DISTINCT n, 'it dominates itself' AS fault
