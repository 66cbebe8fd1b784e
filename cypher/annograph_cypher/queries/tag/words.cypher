// Returns, for the tokens from position $left to $right, their `positions`, `words`, `starts` and
// `ends`, and the `borders`: the positions before which a sentence starts or ends.
MATCH (t:Terminal) WHERE $left <= t.left <= $right
WITH t ORDER BY t.left
WITH collect(t.left) AS positions, collect(t.tok) AS words,
  collect(t.start) AS starts, collect(t.end) AS ends
RETURN positions, words, starts, ends, COLLECT {
  MATCH (sentence:Nonterminal:Sentence) WHERE $left <= sentence.left <= $right
  UNWIND [sentence.left, sentence.right + 1] AS border
  RETURN border
} AS borders
