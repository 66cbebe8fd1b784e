// Returns, for each of the $stretches (a first and a last position), the position `left` of its
// first token and all its `tokens`.
UNWIND $stretches AS stretch
CALL (stretch) {
  MATCH (t:Terminal) USING INDEX SEEK t:Terminal(left) WHERE stretch[0] <= t.left <= stretch[1]
  WITH t ORDER BY t.left
  RETURN min(t.left) AS left, collect(t.tok) AS tokens
}
RETURN left, tokens
