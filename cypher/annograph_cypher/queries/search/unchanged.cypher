// Ends a query that has counted `matches`. Returns them, and whether the corpora are `current`:
// `fit` before, and still at their $versions (pairs of name and version), with no
// change under way.
CALL (matches) {
  UNWIND $versions AS known
  MATCH (c:Corpus:Annograph {name: known[0]}) WHERE c.version = known[1] AND c.changing IS NULL
  RETURN count(c) = size($versions) AS current
}
RETURN matches, fit AND current AS current
