// Returns each `corpus` that has a lock.
MATCH (l:AnnographLock)
RETURN l.corpus AS corpus
