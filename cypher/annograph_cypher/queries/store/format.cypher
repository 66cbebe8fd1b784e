// Returns the store's format version; no row if the database is no store yet.
MATCH (s:Annograph {singleton: 'store'})
RETURN s.format AS format
