// Returns `counts`: each thing that the <tokens> in the $stretches have stored, and how many have.
UNWIND $stretches AS stretch
WITH stretch[0] AS first, stretch[1] AS last
<tokens>
WITH stored, count(*) AS count
RETURN collect([stored, count]) AS counts
