// `next` joins each Terminal to the following one of its text and to no other, so it has no cycle.
// Returns each offending node `n` from $left to $right, and its `fault`.
MATCH (n:Terminal) WHERE $left <= n.left <= $right
WITH n, [(n)-[:NEXT]->(next) | next:Terminal AND next.left = n.left + 1] AS adjacent
WITH n, CASE
  WHEN size(adjacent) > 1 THEN 'it has several next nodes'
  WHEN adjacent = [false] THEN 'its next node is not the adjacent terminal'
  WHEN adjacent = [] AND EXISTS { (:Terminal {left: n.left + 1}) } THEN 'it has no next node'
END AS fault
WHERE fault IS NOT NULL
RETURN n, fault
