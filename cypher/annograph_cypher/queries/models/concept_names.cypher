// Returns the names of the reference concepts.
MATCH (concept:CLASS:Annograph) WHERE concept.model = 'olia' AND concept.name IS NOT NULL
RETURN concept.name AS name ORDER BY name
