// Returns, as `measure`, how many nodes <edges> lead to on average from some of the <origins>, which
// are clauses that return each <origin> from `first` to `last`. About one in $step is tried.
WITH $left AS first, $right AS last
CALL (first, last) {
<origins>
}
WITH <origin> AS origin WHERE origin.left % $step = 0
CALL (origin) { MATCH (origin)<edges>(end) RETURN count(DISTINCT end) AS reached }
RETURN avg(reached) AS measure
