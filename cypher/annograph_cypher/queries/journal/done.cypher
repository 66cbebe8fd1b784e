// Forgets the chore $id.
MATCH (c:AnnographChore) WHERE elementId(c) = $id
DELETE c
