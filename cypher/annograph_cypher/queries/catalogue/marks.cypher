// Returns the `label` of each column of $corpus whose model detection could not find again,
// because it holds concepts, and the `marks` that say so.
MATCH (:Corpus:Annograph {name: $corpus})-[:HAS_LAYER]->()-[:HAS_COLUMN]->(c {model: 'olia'})
RETURN c.label AS label, c {.role, .model} AS marks
