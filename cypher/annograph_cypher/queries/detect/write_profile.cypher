// Stores the $profile (its properties) of $language, in place of an earlier one.
MERGE (p:Profile:Annograph {language: $language})
SET p += $profile
