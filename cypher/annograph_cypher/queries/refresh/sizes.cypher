// Returns how many nodes and edges the texts of all corpora have, which the server knows without counting.
CALL () { MATCH (n:Node) RETURN count(n) AS nodes }
CALL () { MATCH (n:Terminal) RETURN count(n) AS terminals }
CALL () { MATCH (n:Nonterminal) RETURN count(n) AS nonterminals }
CALL () { MATCH (n:Sentence) RETURN count(n) AS sentences }
CALL () { MATCH (:Node)-[e]->() RETURN count(e) AS edges }
RETURN nodes, terminals, nonterminals, sentences, edges
