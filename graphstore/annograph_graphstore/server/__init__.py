"""The Neo4j server that annograph runs for a user who has none."""
