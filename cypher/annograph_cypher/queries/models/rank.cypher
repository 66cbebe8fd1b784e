// The ranking of the saved query `detect`, for several columns at once, stored or not.
//
// $columns: maps of `id`; `values`, which stand in for the HITs of a column that is not stored;
// `prefix`, put before each value; and `model`, to try that one alone.
// Only the `limit` commonest values of each are looked at.
// Its `language`, or null, and the `relatives` of that weigh models that name their languages.
// Returns a row per column and model that matches anything, the best first. Where one model was
// asked for, `matches` lists which tags each value met.
//
// Planning this takes longer than running it, and the hints leave the planner no choice to revisit.
CYPHER replan=skip
UNWIND $columns AS column
<ranking>
RETURN column.id AS column, model.name AS model, score, affinity, universal,
       model.languages AS languages,
       1.0 * hitTypes / knownTypes AS coverage,
       hitTypes AS hit_types, hitSum AS sum,
       exclusiveTypes AS exclusive_types, exclusiveSum AS exclusive_sum,
       [hit IN hits | hit.value] AS matched,
       [hit IN hits WHERE column.model IS NOT NULL | {value: hit.value, matches: [f IN hit.matches |
          f {.type, .share, .alternative, .alternatives,
             id: elementId(f.tag), tag: f.tag.value, name: f.tag.name}]}] AS matches
ORDER BY column, score DESC, model
