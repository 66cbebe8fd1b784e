// A Terminal has a string, a start and an end within its text, and a position of its own.
// Returns each offending node `n` from $left to $right, and its `fault`.
MATCH (text:Text:Annograph) WHERE $left <= text.left <= $right
WITH text, coalesce(text.start, 0) AS first, size(text.content) AS length
MATCH (n:Terminal) WHERE n.left >= text.left AND n.left <= text.right
WITH n, CASE
  WHEN n.tok IS NULL THEN 'it has no string'
  WHEN n.start IS NULL OR n.end IS NULL THEN 'it lacks its start or end'
  WHEN n.end < n.start THEN 'it ends before it starts'
  WHEN n.start < first OR n.end > first + length THEN 'it lies outside its text'
  WHEN coalesce(n.right, -1) <> n.left THEN 'it covers more than itself'
  WHEN COUNT { (:Terminal {left: n.left}) } > 1 THEN 'another terminal has its position'
END AS fault
WHERE fault IS NOT NULL
RETURN n, fault
