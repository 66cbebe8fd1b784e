// Forgets all chores of $corpus.
MATCH (c:AnnographChore {corpus: $corpus})
DELETE c
