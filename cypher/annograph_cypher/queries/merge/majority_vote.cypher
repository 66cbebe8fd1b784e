// The confidence ranking of Chiarcos (2010, section 3.2): a tool gives 1 to each description that
// its analysis has, and 1/n for each of n alternatives. Returns, for each of $ballots in turn, the
// `ranking`: its [description, score] pairs, the best first.
//
// Descriptions are numbers. A ballot lists one of $analyses for each tool. An analysis has the
// descriptions that it has `proposed`, and by description its `votes`.
UNWIND range(0, size($ballots) - 1) AS ballot
CALL (ballot) {
  UNWIND $ballots[ballot] AS cast
  UNWIND $analyses[cast].proposed AS description
  WITH description, round(sum($analyses[cast].votes[description]), 9) AS score
  ORDER BY score DESC, description
  RETURN collect([description, score]) AS ranking
}
RETURN ranking ORDER BY ballot
