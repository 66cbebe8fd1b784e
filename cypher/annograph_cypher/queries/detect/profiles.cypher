// Returns the trained languages, each with its commonest words and their counts.
MATCH (p:Profile:Annograph)
RETURN p.language AS language, p.words AS words, p.counts AS counts, p.tokens AS tokens
ORDER BY language
