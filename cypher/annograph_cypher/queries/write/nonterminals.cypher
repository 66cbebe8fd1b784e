// Follows the terminals of a graph: creates its other nodes, and lists all as `nodes`.
CALL (graph) {
  UNWIND graph.nonterminals AS properties
  CREATE (n:Node:Nonterminal) SET n += properties
  RETURN collect(n) AS nonterminals
}
CALL (graph) {
  UNWIND graph.sentences AS properties
  CREATE (n:Node:Nonterminal:Sentence) SET n += properties
  RETURN collect(n) AS sentences
}
WITH graph, terminals + nonterminals + sentences AS nodes
