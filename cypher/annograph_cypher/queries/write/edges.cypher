// Follows the nodes of a graph, once for each <type>, which is the <number>th: creates its edges
// by their ends' places.
CALL (graph, nodes) {
  UNWIND graph.edges[<number>] AS edge
  WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b, graph.labels[edge[2]] AS properties
  CREATE (a)-[r:<type>]->(b) SET r += properties
}
