// Returns each `key` that has a usable index on (:Node)(key, left), and the index's `name`.
SHOW RANGE INDEXES YIELD name, labelsOrTypes, properties, state
WHERE labelsOrTypes = ['Node'] AND properties[1..] = ['left'] AND state = 'ONLINE'
RETURN properties[0] AS key, name
