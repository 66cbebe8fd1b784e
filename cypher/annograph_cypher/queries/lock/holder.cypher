// Returns who holds the lock of $corpus, and the milliseconds of `silence` since its last renewal.
MATCH (l:AnnographLock {corpus: $corpus})
RETURN l.owner AS owner, l.machine AS machine, l.pid AS pid, l.born AS born,
  timestamp() - l.renewed AS silence
