// Returns the properties of the first $limit `documents` that start from $left to $right, in order.
MATCH (d:Document:Annograph) WHERE $left <= d.left <= $right
WITH d ORDER BY d.left LIMIT $limit
RETURN collect(properties(d)) AS documents
