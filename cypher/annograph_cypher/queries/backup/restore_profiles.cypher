// Stores the $profiles of trained languages, in place of those of the same languages.
UNWIND $profiles AS profile
MERGE (p:Profile:Annograph {language: profile.language})
SET p = profile
