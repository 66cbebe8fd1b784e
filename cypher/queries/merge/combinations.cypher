// Returns each distinct combination of the values under $keys on the tokens from position $left to
// $right, with the positions that have it.
MATCH (t:Terminal) WHERE $left <= t.left <= $right
RETURN [key IN $keys | coalesce(t[key], '')] AS values, collect(t.left) AS positions
