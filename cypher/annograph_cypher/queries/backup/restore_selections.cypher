// Makes $all the selections of $corpus.
CALL () { MATCH (s:Selection:Annograph {corpus: $corpus}) DELETE s }
UNWIND $all AS selection
CREATE (s:Selection:Annograph) SET s = selection
