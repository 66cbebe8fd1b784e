// Deletes the profile of $language. Returns how many there were.
MATCH (p:Profile:Annograph {language: $language})
DELETE p
RETURN count(*) AS deleted
