// Gives $properties to the subcorpus of $corpus at $path, which it creates under its parent if
// need be; to the corpus itself if the path is empty.
MATCH (c:Corpus:Annograph {name: $corpus})
CALL (c) {
  WITH c WHERE $path = [] RETURN c AS s
  UNION ALL
  MATCH (c)-[:HAS_SUBCORPUS*0..]->(parent) WHERE $path <> [] AND coalesce(parent.path, []) = $path[..-1]
  MERGE (parent)-[:HAS_SUBCORPUS]->(s:Subcorpus:Annograph {name: $path[-1], path: $path})
  RETURN s
}
SET s += $properties
