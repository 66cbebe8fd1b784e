// Creates the index <name> on the annotation <key>.
CREATE INDEX <name> IF NOT EXISTS FOR (n:Node) ON (n.<key>, n.left)
