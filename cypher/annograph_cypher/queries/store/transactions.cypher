// Returns the `id` of each running transaction of the job $job.
SHOW TRANSACTIONS YIELD transactionId, metaData
WHERE $job IN metaData.annograph
RETURN transactionId AS id
