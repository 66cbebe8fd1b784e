// Returns the names of the layers that give a corpus its sentences, as `layers`.
// Parameters: corpus.
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (s:Nonterminal) WHERE s.left >= c.left AND s.left <= c.right AND s:Sentence
RETURN collect(DISTINCT s.layer) AS layers
