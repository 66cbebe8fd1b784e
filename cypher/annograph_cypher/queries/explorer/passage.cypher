// The nodes that overlap the positions $first to $last, in text order, each with its outgoing
// edges as [type, properties, [left, layer, rank] of the target]. None starts before $earliest.
CALL () {
  MATCH (n:Terminal) WHERE $first <= n.left <= $last
  RETURN n
  UNION ALL
  MATCH (n:Nonterminal) WHERE $earliest <= n.left <= $last AND n.right >= $first
  RETURN n
}
RETURN properties(n) AS node, n:Sentence AS sentence,
       [(n)-[e]->(m:Node) WHERE e.layer IS NOT NULL
         | [type(e), properties(e), [m.left, m.layer, m.rank]]] AS edges
ORDER BY n.left, n.rank
