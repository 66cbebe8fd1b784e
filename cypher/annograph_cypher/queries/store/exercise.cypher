// Has the clauses that searches are made of, for Java to record their classes. Returns `n`.
MATCH (a:Node) USING INDEX SEEK a:Node(pos, left) WHERE a.pos IN ['X', 'Y'] AND a.left >= 0
CALL (a) {
  MATCH (a)-[:DEP*1..3]->(b) WHERE b.tok =~ '(?U).*' RETURN DISTINCT b
  UNION
  MATCH (b:Terminal) WHERE b.left >= a.left AND b.left <= a.left + 5 RETURN b
}
WITH a, b WHERE NOT EXISTS { MATCH (b)-[:HAS_CHILD]->() } ORDER BY a.left, b.left LIMIT 10
RETURN a.tok AS tok, count(DISTINCT b) AS n
