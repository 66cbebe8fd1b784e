// Returns the `name` of each function that a plugin added.
SHOW USER DEFINED FUNCTIONS YIELD name
