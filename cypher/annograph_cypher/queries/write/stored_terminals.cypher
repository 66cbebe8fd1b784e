// The start of the query that adds $graphs to stored documents: gives each graph's terminals,
// which are [position, properties], their new annotations.
UNWIND $graphs AS graph
CALL (graph) {
  UNWIND graph.terminals AS terminal
  MATCH (t:Terminal {left: terminal[0]}) SET t += terminal[1]
  RETURN collect(t) AS terminals
}
