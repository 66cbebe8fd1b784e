// Creates a column of $corpus, as yet in no layer, for each of the $ids.
UNWIND $ids AS id
CREATE (:Column:Annograph {id: id, corpus: $corpus})
