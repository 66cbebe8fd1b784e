// Returns the `name` of each of the server's procedures.
SHOW PROCEDURES YIELD name
