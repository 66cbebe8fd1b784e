// Returns the `number` of each edit of $corpus that is among $numbers, with each of its `packed` patches.
MATCH (e:Edit:Annograph {corpus: $corpus})-[:HAS_PATCHES]->(p) WHERE e.number IN $numbers
RETURN e.number AS number, p.packed AS packed ORDER BY number, p.order
