// Returns those of the $names that match a $pattern, as `found`.
RETURN [name IN $names WHERE name =~ $pattern] AS found
