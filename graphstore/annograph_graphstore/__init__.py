"""Neo4j: the local server, the connection, and writing and reading what is stored."""
