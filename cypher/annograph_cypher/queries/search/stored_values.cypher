// Returns each `value` under a <key> that has $least characters or more, whole and with its `count`.
// The <pattern> binds `n`, which lies from $left to $right, and the <holder> of the value.
MATCH <pattern> WHERE n.left >= $left AND n.left <= $right
WITH <holder> AS x WHERE size(x.<key>) >= $least
RETURN coalesce(x.<whole>, x.<key>) AS value, count(*) AS count
