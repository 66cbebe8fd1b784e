// The vote of the saved query `merge`, on ballots that are weighted, or that are not of tokens.
// Returns, for each of $ballots in turn, its `ranking` and what is `kept` in view of $rivals.
//
// A ballot lists one of $analyses for each tool, and an analysis its [description, votes] pairs.
UNWIND range(0, size($ballots) - 1) AS number
WITH number, [cast IN $ballots[number] | $analyses[cast]] AS ballot, $rivals AS rivals
<vote>
RETURN ranking, kept ORDER BY number
