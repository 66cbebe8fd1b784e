// Ends a change of the model graph. If anything $changed, earlier detections are out of date.
// $builtin is the checksum of the built-in tables, $olia what is known of the loaded OLiA, or null.
MATCH (graph:ModelGraph:Annograph {name: 'models'})
SET graph.builtin = $builtin,
    graph.generation = CASE WHEN $changed THEN randomUUID() ELSE graph.generation END,
    graph.olia = coalesce($olia, graph.olia)
