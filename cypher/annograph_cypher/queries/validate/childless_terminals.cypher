// A Terminal has no child.
// Returns each offending node `n` from $left to $right, and its `fault`.
MATCH (n:Terminal) WHERE $left <= n.left <= $right AND EXISTS { (n)-[:HAS_CHILD]->() }
RETURN n, 'it has a child' AS fault
