// The properties of $corpus, among them its metadata.
MATCH (c:Corpus:Annograph {name: $corpus})
RETURN properties(c) AS corpus
