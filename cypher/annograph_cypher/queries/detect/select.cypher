// Records a curator's $model or $language, or both, for $column (its label) of $corpus. A Selection
// has no relationships, so that it outlives the Column node.
MERGE (s:Selection:Annograph {corpus: $corpus, column: $column})
SET s.model = coalesce($model, s.model), s.language = coalesce($language, s.language)
