// Creates HITs; $columns is a list of [id, a list of [value, count]].
UNWIND $columns AS column
MATCH (c:Column:Annograph {id: column[0]})
UNWIND column[1] AS hit
CREATE (c)-[:HAS_HIT]->(:HIT:Annograph {column: column[0], value: hit[0], count: hit[1]})
