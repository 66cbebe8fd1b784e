// Returns the exact spellings of the tags of $model.
MATCH (:MODEL:Annograph {name: $model})<-[:IN_MODEL]-(tag:TAG {match: 'exact'})
RETURN tag.value AS value
