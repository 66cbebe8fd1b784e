// Returns, for each of the $stretches (a first and a last position), whether its tokens are all
// `blank`, and the `units` of segmentations that overlap it: each as its segmentation, left, right,
// text, layer and rank. No unit has more than $longest tokens.
UNWIND $stretches AS stretch
RETURN
  NOT EXISTS {
    MATCH (t:Terminal) USING INDEX SEEK t:Terminal(left)
    WHERE t.left >= stretch[0] AND t.left <= stretch[1] AND trim(t.tok) <> ''
  } AS blank,
  COLLECT {
    MATCH (unit:Nonterminal) USING INDEX SEEK unit:Nonterminal(left)
    WHERE unit.left > stretch[0] - $longest AND unit.left <= stretch[1]
      AND unit.right >= stretch[0] AND unit.segmentation IS NOT NULL AND unit.tok IS NOT NULL
    RETURN [unit.segmentation, unit.left, unit.right, unit.tok, unit.layer, unit.rank]
    ORDER BY unit.left, unit.unit
  } AS units
