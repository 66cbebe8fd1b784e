"""The Cypher library and the AQL compiler: text in, text out, no database."""
