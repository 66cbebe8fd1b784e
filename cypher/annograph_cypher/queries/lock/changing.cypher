// Tells readers of $corpus to wait, and those under way to try again.
MATCH (s:Annograph {singleton: 'store'}), (c:Corpus:Annograph {name: $corpus})
SET s.clock = s.clock + 1
SET c.version = s.clock, c.changing = true
