// Deletes the Selection for $column of $corpus. Returns how many there were.
MATCH (s:Selection:Annograph {corpus: $corpus, column: $column})
DELETE s
RETURN count(*) AS deleted
