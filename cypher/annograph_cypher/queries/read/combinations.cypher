// Returns as `groups` each distinct combination of the values under $keys on the tokens from position
// $left to $right, with the positions that have it. Reading all properties once is quicker than each
// by key, and one record quicker than many.
MATCH (t:Terminal) WHERE $left <= t.left <= $right
WITH t.left AS position, properties(t) AS own
WITH [key IN $keys | coalesce(own[key], '')] AS values, collect(position) AS positions
RETURN collect([values, positions]) AS groups
