// Lets readers into $corpus again.
MATCH (c:Corpus:Annograph {name: $corpus}) WHERE c.changing
REMOVE c.changing
