// Renews the lease of $owner.
MATCH (l:AnnographLock {owner: $owner})
SET l.renewed = timestamp()
