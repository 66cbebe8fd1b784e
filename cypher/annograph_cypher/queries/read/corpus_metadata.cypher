// Returns the `properties` of $corpus and of each of its subcorpora.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_SUBCORPUS*0..]->(s)
RETURN properties(s) AS properties
