// Deletes the terminals and nonterminals that start from $left to $right.
CALL () { MATCH (n:Nonterminal) WHERE $left <= n.left <= $right DETACH DELETE n }
CALL () { MATCH (t:Terminal) WHERE $left <= t.left <= $right DETACH DELETE t }
