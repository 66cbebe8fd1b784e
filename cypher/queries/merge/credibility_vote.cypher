// Like majority_vote, but a score is the chance that the description holds. Its log odds are
//   prior + sum of the tools' gains / greatest authority among them + sum of learnt corrections,
// so the best tool that has an opinion counts in full. No description scores above one it entails,
// nor above its greatest support: four tools that say "A or B" do not make A any surer.
//
// By description: $priors; $above, those it entails; an analysis's `supports`, `gains`,
// `authority` and `corrections`, each of which is null where it would be all 0.
UNWIND range(0, size($ballots) - 1) AS ballot
CALL (ballot) {
  WITH [cast IN $ballots[ballot] | $analyses[cast]] AS analyses
  WITH analyses,
       reduce(all = [], a IN analyses | all + [d IN a.proposed WHERE NOT d IN all]) AS candidates
  WITH analyses, candidates, [d IN candidates | $priors[d]
         + reduce(sum = 0.0, a IN analyses | sum + coalesce(a.gains[d], 0))
           / coalesce(reduce(most = null, a IN analyses |
               CASE WHEN a.authority[d] > coalesce(most, 0) THEN a.authority[d] ELSE most END), 1)
         + reduce(sum = 0.0, a IN analyses | sum + coalesce(a.corrections[d], 0))] AS odds
  UNWIND candidates AS description
  WITH description, $above[description] AS above, candidates, odds,
       reduce(most = 0.0, a IN analyses |
         CASE WHEN a.supports[description] > most THEN a.supports[description] ELSE most END) AS cap
  WITH description, cap, reduce(least = 40.0, i IN range(0, size(odds) - 1) |
         CASE WHEN odds[i] < least AND candidates[i] IN above THEN odds[i] ELSE least END) AS odds
  WITH description, round(cap / (1 + exp(-odds)), 9) AS score
  ORDER BY score DESC, description
  RETURN collect([description, score]) AS ranking
}
RETURN ranking ORDER BY ballot
