// Returns the position `left` of the terminal that follows the first $size from $left to $right.
MATCH (t:Terminal) WHERE $left <= t.left <= $right
RETURN t.left AS left ORDER BY t.left SKIP $size LIMIT 1
