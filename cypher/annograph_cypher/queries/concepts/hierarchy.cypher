// Returns every reference concept, with its parents.
MATCH (c:CLASS:Annograph) WHERE c.model = 'olia' AND c.name IS NOT NULL
RETURN c.name AS concept, c.top AS top,
       COLLECT { MATCH (c)-[:SUBCLASS_OF]->(parent) RETURN parent.name ORDER BY parent.name } AS parents
ORDER BY concept
