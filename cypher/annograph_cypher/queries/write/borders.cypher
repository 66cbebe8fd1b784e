// Joins the terminal at each of the $positions to the one before it.
UNWIND $positions AS position
MATCH (a:Terminal {left: position - 1})
MATCH (b:Terminal {left: position})
CREATE (a)-[:NEXT]->(b)
