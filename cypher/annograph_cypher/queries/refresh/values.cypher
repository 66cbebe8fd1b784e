// Counts the values of $keys, or without any of all keys but those in $ours, on the nodes and edges
// from $left to $right. Each row has `target`, `layer`, `relation` and `key`, and `values`: lists of
// value, count, the tokens covered, the longest node, and how often it is not an item of its source.
// $sources gives that source's key and the item's name, by key.
CALL () {
  MATCH (n:Terminal) WHERE $left <= n.left <= $right
  UNWIND coalesce($keys, [key IN keys(n) WHERE NOT key IN $ours]) AS key
  WITH n, key, n[key] AS value WHERE value IS NOT NULL
  WITH key, value, CASE WHEN $sources[key] IS NOT NULL THEN n[$sources[key][0]] END AS items,
    count(*) AS count
  WITH key, value, count, $sources[key] IS NULL OR coalesce(
    $sources[key][1] + '=' + toStringOrNull(value) IN split(toStringOrNull(items), '|'), false
  ) AS agrees
  RETURN 'terminal' AS target, '' AS layer, '' AS relation, key,
    [value, sum(count), 0, 1, sum(CASE WHEN agrees THEN 0 ELSE count END)] AS counted, value
  UNION ALL
  MATCH (n:Nonterminal) WHERE $left <= n.left <= $right AND n.layer IS :: STRING NOT NULL
  UNWIND coalesce($keys, [key IN keys(n) WHERE NOT key IN $ours]) AS key
  WITH n.layer AS layer, key, n[key] AS value, coalesce(n.right - n.left + 1, 1) AS size
  WHERE value IS NOT NULL
  RETURN 'nonterminal' AS target, layer, '' AS relation, key,
    [value, count(*), sum(size), max(size), 0] AS counted, value
  UNION ALL
  CALL () {
    MATCH (n:Terminal) WHERE $left <= n.left <= $right RETURN n
    UNION ALL
    MATCH (n:Nonterminal) WHERE $left <= n.left <= $right RETURN n
  }
  MATCH (n)-[e:!NEXT]->(:Node) WHERE e.layer IS :: STRING NOT NULL
  UNWIND coalesce($keys, keys(e)) AS key
  WITH e.layer AS layer, type(e) AS relation, key, e[key] AS value
  WHERE value IS NOT NULL AND key <> 'layer'
  RETURN 'edge' AS target, layer, relation, key, [value, count(*), 0, 1, 0] AS counted, value
}
RETURN target, layer, relation, key, collect(counted) AS values
