// From a `gram` with a list of values for each token, binds each way to choose one of every list.
UNWIND reduce(grams = [[]], options IN gram | [k IN range(0, size(grams) * size(options) - 1)
  | grams[k / size(options)] + [options[k % size(options)]]]) AS reading
WITH reading AS gram, document
