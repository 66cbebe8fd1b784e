// Returns the `nonterminals` from $left to $right, each as left, layer, rank, right, gaps, empty,
// segmentation and whether it is a sentence; and the `edges` from nodes there, each as type, layer,
// component, and the left, layer and rank of its source and of its target.
RETURN
  COLLECT {
    MATCH (n:Nonterminal) WHERE $left <= n.left <= $right
    RETURN [n.left, n.layer, n.rank, n.right, n.gaps, n.empty, n.segmentation, n:Sentence]
  } AS nonterminals,
  COLLECT {
    CALL () {
      MATCH (a:Terminal) WHERE $left <= a.left <= $right RETURN a
      UNION ALL
      MATCH (a:Nonterminal) WHERE $left <= a.left <= $right RETURN a
    }
    MATCH (a)-[e:!NEXT]->(b:Node)
    RETURN [type(e), e.layer, e.component, a.left, a.layer, a.rank, b.left, b.layer, b.rank]
  } AS edges
