// Returns the models, with how many tags each has and how many of them are linked to a concept.
MATCH (m:MODEL:Annograph)
RETURN m.name AS model, m.title AS title, m.origin AS origin, m.languages AS languages,
       m.inventory AS tags, m.linked AS linked, m.iri AS iri
ORDER BY model
