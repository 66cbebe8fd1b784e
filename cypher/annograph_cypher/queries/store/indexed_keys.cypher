// Returns each `key` that has a usable index on (:Node)(key, left).
SHOW RANGE INDEXES YIELD labelsOrTypes, properties, state
WHERE labelsOrTypes = ['Node'] AND properties[1..] = ['left'] AND state = 'ONLINE'
RETURN properties[0] AS key
