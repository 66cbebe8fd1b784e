// Returns the model graph's generation, which moves with every change, and the checksum of the
// built-in tables that it holds. No row before the first installation.
MATCH (graph:ModelGraph:Annograph {name: 'models'})
RETURN graph.generation AS generation, graph.builtin AS builtin
