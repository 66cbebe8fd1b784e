// Returns the word classes among $concepts that one tag asserts together, and that are therefore
// consistent, as preposition and article are in German "am". The built-in models count, and $models.
MATCH (model:MODEL:Annograph) WHERE model.origin = 'builtin' OR model.name IN $models
MATCH (model)<-[:IN_MODEL]-(tag:TAG)-[d:DESCRIBES {property: 'type'}]->(concept)
WHERE d.weight = 1 AND concept.name IN $concepts
WITH tag, collect(concept.name) AS together
UNWIND together AS concept
UNWIND together AS companion
RETURN concept, collect(DISTINCT companion) AS companions
