// A Nonterminal has a child: unless it is marked empty, it covers terminals of one text.
// Returns each offending node `n` from $left to $right, and its `fault`.
MATCH (n:Nonterminal) WHERE $left <= n.left <= $right AND n.empty IS NULL
WITH n, CASE
  WHEN n.right IS NULL OR n.right < n.left THEN 'it ends before it starts'
  WHEN n.left / 0x1000000 <> n.right / 0x1000000 THEN 'it lies in two texts'
  WHEN NOT EXISTS { (:Terminal {left: n.left}) } THEN 'its first terminal does not exist'
  WHEN NOT EXISTS { (:Terminal {left: n.right}) } THEN 'its last terminal does not exist'
  WHEN any(end IN n.gaps WHERE NOT n.left < end < n.right) THEN 'it has a gap outside itself'
END AS fault
WHERE fault IS NOT NULL
RETURN n, fault
