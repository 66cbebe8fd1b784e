// Returns all that says whether the detection of $corpus is up to date: what its columns hold, its
// curator's selections, the trained languages, and the state of the model graph.
OPTIONAL MATCH (graph:ModelGraph:Annograph {name: 'models'})
RETURN graph.generation AS generation, graph.builtin AS builtin,
  COLLECT {
    MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c:Column)
    RETURN c {.id, .role, .model, .coverage, .decided, .detected,
              .language, .guesses, .confidences, .identified}
  } AS columns,
  COLLECT {
    MATCH (s:Selection:Annograph {corpus: $corpus}) RETURN s {.column, .model, .language}
  } AS selections,
  COLLECT { MATCH (p:Profile:Annograph) RETURN p.digest ORDER BY p.language } AS profiles
