// Records $chores for the holder of the lock of $corpus.
MATCH (s:Annograph {singleton: 'store'})
UNWIND $chores AS chore
SET s.clock = s.clock + 1
CREATE (c:AnnographChore)
SET c = chore, c.corpus = $corpus, c.order = s.clock
