// Gives each of $groups, which is [properties, positions], to the tokens at those positions.
UNWIND $groups AS group
UNWIND group[1] AS position
MATCH (t:Terminal {left: position})
SET t += group[0]
