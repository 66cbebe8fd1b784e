// Takes the model graph's write lock until the transaction ends. Returns its generation.
MERGE (graph:ModelGraph:Annograph {name: 'models'})
SET graph.locked = true
REMOVE graph.locked
RETURN graph.generation AS generation
