// Creates $edges of a <type>, which are [source, target, properties]; an end is [left, layer, rank].
UNWIND $edges AS edge
CALL (edge) {
  UNWIND edge[0..2] AS end
  CALL (end) {
    MATCH (n:Terminal {left: end[0]}) WHERE end[1] IS NULL RETURN n
    UNION ALL
    MATCH (n:Nonterminal {left: end[0]}) WHERE n.layer = end[1] AND n.rank = end[2] RETURN n
  }
  RETURN collect(n) AS ends
}
WITH ends[0] AS a, ends[1] AS b, edge[2] AS properties
CREATE (a)-[r:<type>]->(b) SET r += properties
