// Binds each of some <spans> that starts from `first` to `last`, and what it has `stored` under the
// <key>. They have a `layer`.
MATCH (s:Nonterminal) USING INDEX SEEK s:Nonterminal(left)
WHERE s.left >= first AND s.left <= last AND s.layer = <spans>.layer
WITH s.<key> AS stored
