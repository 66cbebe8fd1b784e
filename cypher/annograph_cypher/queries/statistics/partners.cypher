// Returns `partners`: for what each word `t` of a <kind> in the $stretches has <stored>, and for
// each <label>, how often such a word is <tied> to another by an edge `e` of the $layer. Only the
// words and labels that are <wanted> count.
UNWIND $stretches AS stretch
MATCH (t:<kind>) USING INDEX SEEK t:<kind>(left) WHERE t.left >= stretch[0] AND t.left <= stretch[1]
WITH t, <stored> AS stored
WITH t, stored, <wanted> AS labels WHERE labels IS NOT NULL
MATCH <tied> WHERE e.<label> IN labels AND e.layer = $layer
WITH stored, e.<label> AS label, <count> AS count
RETURN collect([stored, label, count]) AS partners
