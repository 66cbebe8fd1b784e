// The maximal consistent set of Chiarcos (2010, section 3.2). Returns, for each of $rankings in
// turn, the descriptions that are `kept`: going down the list, each that is no rival of one kept
// before. Descriptions are numbers, and $rivals lists the rivals of each.
UNWIND $rankings AS ranking
RETURN reduce(kept = [], description IN ranking |
         CASE WHEN any(earlier IN kept WHERE earlier IN $rivals[description])
              THEN kept ELSE kept + description END) AS kept
