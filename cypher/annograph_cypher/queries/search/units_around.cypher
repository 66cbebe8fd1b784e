// Returns, for each of the $matches (a segmentation, the match's first and last position, and those
// of its text), up to $context units `before` it, the nearest first, and as many `after` it: each
// as its position and its text.
UNWIND $matches AS match
RETURN
  COLLECT {
    MATCH (unit:Nonterminal) USING INDEX SEEK unit:Nonterminal(left)
    WHERE unit.left >= match[3] AND unit.left < match[1]
      AND unit.segmentation = match[0] AND unit.right < match[1]
    RETURN [unit.left, unit.tok] ORDER BY unit.left DESC LIMIT $context
  } AS before,
  COLLECT {
    MATCH (unit:Nonterminal) USING INDEX SEEK unit:Nonterminal(left)
    WHERE unit.left > match[2] AND unit.left <= match[4] AND unit.segmentation = match[0]
    RETURN [unit.left, unit.tok] ORDER BY unit.left LIMIT $context
  } AS after
