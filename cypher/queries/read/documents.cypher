// Returns the properties of the `documents` that start from $left to $right, in order.
MATCH (d:Document:Annograph) WHERE $left <= d.left <= $right
WITH d ORDER BY d.left
RETURN collect(properties(d)) AS documents
