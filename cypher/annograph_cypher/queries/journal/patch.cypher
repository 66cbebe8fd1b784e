// Sets or, with null, removes properties. $terminals are [properties, positions], and $nonterminals
// [address, properties], where an address is [left, layer, rank]. $edges are [the target's address,
// type, number, properties]; the number counts the target's edges of that type by element id.
CALL () {
  UNWIND $terminals AS group
  UNWIND group[1] AS position
  MATCH (t:Terminal {left: position})
  SET t += group[0]
}
CALL () {
  UNWIND $nonterminals AS node
  MATCH (n:Nonterminal {left: node[0][0]}) WHERE n.layer = node[0][1] AND n.rank = node[0][2]
  SET n += node[1]
}
UNWIND $edges AS edge
CALL (edge) {
  WITH edge[0] AS address WHERE address[1] IS NULL
  MATCH (n:Terminal {left: address[0]}) RETURN n
  UNION ALL
  WITH edge[0] AS address WHERE address[1] IS NOT NULL
  MATCH (n:Nonterminal {left: address[0]}) WHERE n.layer = address[1] AND n.rank = address[2] RETURN n
}
WITH edge, COLLECT {
  MATCH (n)<-[e]-(:Node) WHERE type(e) = edge[1] AND e.layer IS NOT NULL RETURN e ORDER BY elementId(e)
}[edge[2]] AS found
SET found += edge[3]
