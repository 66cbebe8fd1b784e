// Follows the nodes of a graph, once for each type: creates its edges by their ends' places.
CALL (graph, nodes) {
  UNWIND graph.edges[0] AS edge
  WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b, graph.labels[edge[2]] AS properties
  CREATE (a)-[r:HAS_CHILD]->(b) SET r += properties
}
