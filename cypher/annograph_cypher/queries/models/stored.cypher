// Returns every model's name, origin and checksum, the text of users' tables, and the loaded
// OLiA's hierarchy as the text of a table.
MATCH (graph:ModelGraph:Annograph {name: 'models'})
RETURN graph.olia AS olia,
       COLLECT { MATCH (m:MODEL:Annograph) RETURN m {.name, .origin, .digest, .source} } AS models
