// Returns each text from $left to $right, or each part of one, in order: its `left`, its `tokens`
// as [tok, start, end, the property $key], and its `sentences` as [left, right]. No tree is read.
MATCH (x:Text:Annograph) WHERE $left <= x.left <= $right
WITH x.left AS left, x.left + x.tokens AS stop ORDER BY left, stop
RETURN left,
  COLLECT {
    MATCH (t:Terminal) WHERE left <= t.left < stop
    RETURN [t.tok, t.start, t.end, t[$key]] ORDER BY t.left
  } AS tokens,
  COLLECT {
    MATCH (s:Nonterminal) WHERE left <= s.left < stop AND s:Sentence AND s.empty IS NULL
    RETURN [s.left, s.right]
  } AS sentences
