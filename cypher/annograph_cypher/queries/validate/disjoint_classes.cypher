// A Node is a Terminal or a Nonterminal, and never both.
// Returns each offending node `n` from $left to $right, and its `fault`.
CALL () {
  MATCH (n:Node) WHERE $left <= n.left <= $right AND n:Terminal = n:Nonterminal
  RETURN n, CASE WHEN n:Terminal THEN 'it is both' ELSE 'it is neither' END AS fault
  UNION ALL
  MATCH (n:Terminal|Nonterminal) WHERE $left <= n.left <= $right AND NOT n:Node
  RETURN n, 'it is no Node' AS fault
}
RETURN n, fault
