// Returns the properties of each `edit` of $corpus, the earliest first.
MATCH (e:Edit:Annograph {corpus: $corpus})
RETURN properties(e) AS edit ORDER BY e.number
