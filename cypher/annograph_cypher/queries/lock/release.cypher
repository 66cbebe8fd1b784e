// Gives up the lock that $owner has on $corpus.
MATCH (l:AnnographLock {corpus: $corpus, owner: $owner}), (f:AnnographFence {owner: $owner})
DELETE l, f
