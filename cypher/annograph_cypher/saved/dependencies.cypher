// The $limit (default: 20) commonest pairs of head and dependent with the relation
// $relation (default: obj), in $corpus (default:), or in all corpora if that is empty.
MATCH (c:Corpus:Annograph) WHERE c.name IS NOT NULL AND $corpus IN ['', c.name]
WITH c.left AS first, c.right AS last
MATCH (dependent:Terminal) WHERE first <= dependent.left <= last
MATCH (head)-[:DEP {func: $relation}]->(dependent)
RETURN coalesce(head.lemma, head.tok) AS head,
  coalesce(dependent.lemma, dependent.tok) AS dependent, count(*) AS count
ORDER BY count DESC, head, dependent LIMIT toInteger($limit)
