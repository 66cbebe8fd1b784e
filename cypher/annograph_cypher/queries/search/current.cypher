// Begins a query that was compiled for corpora at their $versions (pairs of name and version).
// Binds whether it is still `fit` to run: an index that it relies on may have gone since.
UNWIND $versions AS known
MATCH (c:Corpus:Annograph {name: known[0]}) WHERE c.version = known[1] AND c.changing IS NULL
WITH count(c) = size($versions) AS fit
