// Returns the tags of the model $model in their order, each with its exact spellings and with what
// it entails, as [property, concept, weight].
MATCH (model:MODEL:Annograph {name: $model})<-[:IN_MODEL]-(tag:TAG)
WITH model, tag ORDER BY tag.value <> tag.name, tag.value
WITH model, tag.order AS place, head(collect(tag)) AS tag,
     collect(CASE tag.match WHEN 'exact' THEN tag.value END) AS spellings
RETURN model.separator AS separator, model.subtypes AS subtypes, tag.variant AS variant, spellings,
       [(tag)-[d:DESCRIBES]->(concept) | [d.property, concept.name, d.weight]] AS descriptions
ORDER BY place
