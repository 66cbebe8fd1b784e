// Returns `places`: each thing that the <tokens> in the $stretches have stored, and their positions.
UNWIND $stretches AS stretch
WITH stretch[0] AS first, stretch[1] AS last
<tokens>
WITH stored, collect(position) AS positions
RETURN collect([stored, positions]) AS places
