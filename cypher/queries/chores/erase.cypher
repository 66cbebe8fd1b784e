// Deletes the terminals and nonterminals that start from $left to $right.
CALL () { MATCH (n:Nonterminal) WHERE $left <= n.left <= $right AND n:Node DETACH DELETE n }
CALL () { MATCH (t:Terminal) WHERE $left <= t.left <= $right AND t:Node DETACH DELETE t }
