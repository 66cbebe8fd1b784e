// Returns [dependent, head] by position, for the dependencies of $layer from $left to $right.
MATCH (dependent:Terminal) WHERE $left <= dependent.left <= $right
MATCH (head:Terminal)-[:DEP {layer: $layer}]->(dependent)
RETURN collect([dependent.left, head.left]) AS pairs
