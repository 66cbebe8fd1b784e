// Returns, for each of $positions, the name of the `document` there and the `words` from it on.
UNWIND $positions AS position
RETURN position,
  COLLECT {
    MATCH (d:Document:Annograph) WHERE $left <= d.left <= position
    RETURN d.name ORDER BY d.left DESC LIMIT 1
  }[0] AS document,
  COLLECT {
    MATCH (t:Terminal) WHERE position <= t.left < position + 5 RETURN t.tok ORDER BY t.left
  } AS words
