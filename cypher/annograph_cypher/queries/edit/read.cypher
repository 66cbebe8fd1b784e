// Returns the nodes at $addresses, which are [left, layer, rank], with no layer for a terminal. Each
// is its address, its properties and, if $edges, the edges into it: type, the source's address,
// element id and properties.
UNWIND $addresses AS address
CALL (address) {
  WITH address WHERE address[1] IS NULL
  MATCH (n:Terminal {left: address[0]}) RETURN n
  UNION ALL
  WITH address WHERE address[1] IS NOT NULL
  MATCH (n:Nonterminal {left: address[0]}) WHERE n.layer = address[1] AND n.rank = address[2] RETURN n
}
RETURN collect([address, properties(n), CASE WHEN $edges THEN COLLECT {
  MATCH (n)<-[e]-(source:Node) WHERE e.layer IS NOT NULL
  RETURN [type(e), [source.left, source.layer, source.rank], elementId(e), properties(e)]
  ORDER BY elementId(e)
} ELSE [] END]) AS nodes
