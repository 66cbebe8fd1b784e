// Returns the $concepts that one tag asserts side by side, and that are therefore consistent, as main
// verb and finite verb are in VVFIN. The built-in models count, and $models. Two concepts that a tag
// has only through a third below both, as APPRART has preposition and article, are no companions.
MATCH (model:MODEL:Annograph) WHERE model.origin = 'builtin' OR model.name IN $models
MATCH (model)<-[:IN_MODEL]-(tag:TAG)-[d:DESCRIBES]->(concept)
WHERE d.weight = 1 AND model.name <> 'olia'
WITH tag, d.property AS property, concept ORDER BY concept.name
WITH tag, property, collect(concept) AS asserted
WITH DISTINCT asserted WHERE size(asserted) > 1
WITH asserted, [concept IN asserted | COLLECT {
  MATCH (concept)-[:SUBCLASS_OF*0..]->(above) RETURN DISTINCT above
}] AS lineages
UNWIND asserted AS concept
UNWIND asserted AS companion
WITH concept, companion WHERE concept.name IN $concepts
  AND none(lineage IN lineages WHERE concept IN lineage AND companion IN lineage)
RETURN concept.name AS concept, collect(DISTINCT companion.name) AS companions
