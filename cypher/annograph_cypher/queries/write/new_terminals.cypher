// The start of the query that writes $graphs: creates each graph's terminals.
UNWIND $graphs AS graph
CALL (graph) {
  UNWIND graph.terminals AS properties
  CREATE (t:Node:Terminal) SET t += properties
  RETURN collect(t) AS terminals
}
CALL (graph, terminals) {
  UNWIND range(1, size(terminals) - 1) AS i
  WITH i WHERE graph.terminals[i].left = graph.terminals[i - 1].left + 1
  WITH terminals[i - 1] AS a, terminals[i] AS b
  CREATE (a)-[:NEXT]->(b)
}
