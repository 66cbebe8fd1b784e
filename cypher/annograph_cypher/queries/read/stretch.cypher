// Returns the `texts` and `terminals` from $left to $right, and the `nonterminals` and `edges` of
// $layers there, each in the order of `left`. An edge is the left, layer and rank of its source
// and of its target, its type and its properties.
WITH
  COLLECT { MATCH (t:Terminal) WHERE $left <= t.left <= $right RETURN t ORDER BY t.left } AS terminals,
  COLLECT { MATCH (n:Nonterminal) WHERE $left <= n.left <= $right RETURN n ORDER BY n.left } AS others
RETURN
  COLLECT {
    MATCH (t:Text:Annograph) WHERE $left <= t.left <= $right RETURN properties(t) ORDER BY t.left
  } AS texts,
  [t IN terminals | properties(t)] AS terminals,
  [n IN others WHERE n.layer IN $layers | n {.*, `:Sentence`: n:Sentence}] AS nonterminals,
  COLLECT {
    UNWIND CASE WHEN $layers = [] THEN [] ELSE terminals + others END AS a
    WITH a, a.left AS left, a.layer AS layer, a.rank AS rank ORDER BY left
    MATCH (a)-[r]->(b) WHERE type(r) <> 'NEXT' AND r.layer IN $layers
    RETURN [left, layer, rank, b.left, b.layer, b.rank, type(r), properties(r)]
  } AS edges
