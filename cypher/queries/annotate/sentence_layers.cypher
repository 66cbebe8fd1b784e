// The layers that hold a corpus's sentences.
// Returns: layer. Parameters: $corpus, the corpus's name.
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (n:Nonterminal) WHERE c.left <= n.left <= c.right AND n:Sentence
RETURN DISTINCT n.layer AS layer
