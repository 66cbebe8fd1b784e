// A consistent set that has all that its members entail. Returns, for each of $rankings in turn, the
// descriptions that are `kept`: going down the list, each that is no rival of one kept before, with
// those $above it. So a preposition is an article only if it is kept as a fusion of the two.
// Descriptions are numbers, and $rivals lists the rivals of each.
UNWIND $rankings AS ranking
RETURN reduce(kept = [], description IN ranking |
         CASE WHEN any(earlier IN kept WHERE earlier IN $rivals[description]) THEN kept
              ELSE kept + [entailed IN $above[description] WHERE NOT entailed IN kept] END) AS kept
