// Returns, for each TAG whose element id is in $tags, its classes and what it entails. A
// description is `specific` if no other of the same weight lies below it.
UNWIND $tags AS id
MATCH (tag:TAG:Annograph) WHERE elementId(tag) = id
RETURN id, tag.gloss AS gloss,
       COLLECT { MATCH (tag)-[:INSTANCE_OF]->(class) RETURN class.iri ORDER BY class.iri } AS classes,
       COLLECT {
         MATCH (tag)-[d:DESCRIBES]->(concept)
         WITH d, concept, NOT EXISTS {
           MATCH (tag)-[e:DESCRIBES]->(below)-[:SUBCLASS_OF]->(concept)
           WHERE e.property = d.property AND e.weight = d.weight
             AND NOT (concept)-[:SUBCLASS_OF]->(below)
         } AS specific
         RETURN {property: d.property, concept: concept.name, weight: d.weight, iri: concept.iri,
                 specific: specific}
         ORDER BY d.property <> 'type', d.property, specific DESC, d.weight DESC, concept.name
       } AS descriptions
