// Stops the transactions $ids.
TERMINATE TRANSACTIONS $ids
