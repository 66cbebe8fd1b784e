"""Reading what is stored: documents, columns, checks, and users' own Cypher."""
