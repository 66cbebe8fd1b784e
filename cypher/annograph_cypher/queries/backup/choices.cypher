// Returns curators' `selections`, the `profiles` of trained languages, and whether `olia` is loaded.
RETURN
  COLLECT { MATCH (s:Selection:Annograph) RETURN properties(s) ORDER BY s.corpus, s.column } AS selections,
  COLLECT { MATCH (p:Profile:Annograph) RETURN properties(p) ORDER BY p.language } AS profiles,
  EXISTS { MATCH (m:MODEL:Annograph {origin: 'olia'}) } AS olia
