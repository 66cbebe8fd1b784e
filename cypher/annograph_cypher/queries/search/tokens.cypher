// Returns, for each of the $stretches (a first and a last position), the position `left` of its
// first token and all its `tokens`. Where they are all blank, as in ANNIS corpora with several
// segmentations, the units of the first segmentation stand in for them.
UNWIND $stretches AS stretch
CALL (stretch) {
  MATCH (t:Terminal) USING INDEX SEEK t:Terminal(left) WHERE stretch[0] <= t.left <= stretch[1]
  WITH t ORDER BY t.left
  RETURN min(t.left) AS left, collect(t.tok) AS tokens
}
CALL (left, tokens) {
  UNWIND CASE WHEN all(tok IN tokens WHERE trim(tok) = '') THEN range(0, size(tokens) - 1) END AS i
  MATCH (unit:Nonterminal {left: left + i}) WHERE unit.segmentation IS NOT NULL AND unit.tok IS NOT NULL
  WITH unit.segmentation AS segmentation, collect([i, unit.tok]) AS units
  ORDER BY segmentation
  RETURN head(collect(units)) AS units
}
RETURN left, CASE WHEN units IS NULL THEN tokens
  ELSE [i IN range(0, size(tokens) - 1) | coalesce([unit IN units WHERE unit[0] = i][0][1], '')]
END AS tokens
