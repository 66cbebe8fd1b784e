// Like `stretch`, but the terminals have no annotations, and the only nonterminals are sentences.
RETURN
  COLLECT {
    MATCH (t:Text:Annograph) WHERE $left <= t.left <= $right RETURN properties(t) ORDER BY t.left
  } AS texts,
  COLLECT {
    MATCH (t:Terminal) WHERE $left <= t.left <= $right
    RETURN t {.left, .start, .end, tok: coalesce(t.`whole:tok`, t.tok)} ORDER BY t.left
  } AS terminals,
  COLLECT {
    MATCH (n:Nonterminal) WHERE $left <= n.left <= $right
    WITH n ORDER BY n.left WHERE n:Sentence AND n.layer IN $layers
    RETURN n {.*, `:Sentence`: true}
  } AS nonterminals,
  [] AS edges
