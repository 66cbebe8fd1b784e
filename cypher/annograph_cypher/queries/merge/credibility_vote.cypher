// Returns the `ranking` of each of $ballots, as majority_vote does, but an analysis lists what it has
// `proposed`, and a score is the chance that the description holds. Its log odds are
//   prior + sum of the tools' gains / greatest authority among them + sum of learnt corrections,
// so the best tool that has an opinion counts in full. The chance is scaled by the greatest support,
// since four tools that say "A or B" do not make A any surer; and a description is at least as
// likely as any that entails it.
//
// By description: $priors; $below, those that entail it; and an analysis's `supports`, `gains`,
// `authority` and `corrections`, each of which is null where it would be all 0.
UNWIND range(0, size($ballots) - 1) AS ballot
CALL (ballot) {
  UNWIND $ballots[ballot] AS cast
  UNWIND $analyses[cast].proposed AS description
  WITH DISTINCT ballot, description
  UNWIND $ballots[ballot] AS cast
  WITH description, $analyses[cast] AS analysis
  WITH description,
       max(analysis.supports[description]) AS support, sum(analysis.gains[description]) AS gain,
       max(analysis.authority[description]) AS authority,
       sum(analysis.corrections[description]) AS correction
  WITH description, support,
       $priors[description] + gain / CASE WHEN authority > 0 THEN authority ELSE 1 END
         + correction AS odds
  WITH collect([description, round(support / (1 + exp(-odds)), 9)]) AS chances
  UNWIND chances AS own
  WITH own[0] AS description, reduce(most = own[1], other IN chances |
         CASE WHEN other[1] > most AND other[0] IN $below[own[0]] THEN other[1] ELSE most END) AS score
  ORDER BY score DESC, description
  RETURN collect([description, score]) AS ranking
}
RETURN ranking ORDER BY ballot
