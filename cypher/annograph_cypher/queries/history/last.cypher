// Returns the highest `number` of an edit of $corpus, or 0.
MATCH (e:Edit:Annograph {corpus: $corpus})
RETURN coalesce(max(e.number), 0) AS number
