// Returns the `count` of the values of a $column, given by its id, that match a $pattern or, if
// $negated, do not; and the `values` themselves, unless they are more than $most. With $plain, the
// pattern sees them without diacritics.
MATCH (h:HIT:Annograph {column: $column}) WHERE h.value IS NOT NULL
WITH h, CASE WHEN NOT $plain OR h.value =~ '\\p{ASCII}*' THEN h.value ELSE
  reduce(plain = '', letter IN split(normalize(h.value, NFD), '') |
    CASE WHEN letter =~ '\\p{Mn}' THEN plain ELSE plain + letter END)
END AS seen
WHERE (seen =~ $pattern) <> $negated
WITH collect(h.value) AS values, sum(h.count) AS count
RETURN count, CASE WHEN size(values) <= $most THEN values END AS values
