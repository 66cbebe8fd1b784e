// Returns `pairs`: how many words `t` are tied to a word `w` by a <relation> of the $layer, for each
// list of what `w` has (<own>), the edge's <label>, whether `t` is its head, and what `t` has
// <stored>. The <words> `w` lie from `first` to `last` in one of the $stretches.
UNWIND $stretches AS stretch
WITH stretch[0] AS first, stretch[1] AS last
<words>
MATCH (w)-[e:<relation>]-(t) WHERE e.layer = $layer AND e.<label> IS NOT NULL
WITH DISTINCT w, t, e.<label> AS label, endNode(e) = w AS head
WITH <own> AS own, label, head, <stored> AS stored, count(*) AS count
RETURN collect([own, label, head, stored, count]) AS pairs
