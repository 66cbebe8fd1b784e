// Forgets what curators chose for the columns of $corpus.
MATCH (s:Selection:Annograph {corpus: $corpus})
DETACH DELETE s
