// Notes that what the edits of $corpus changed in $layer is gone; without a layer, in any.
MATCH (e:Edit:Annograph {corpus: $corpus}) WHERE e.state IN ['applied', 'settled']
SET e.layers = [name IN e.layers WHERE name <> coalesce($layer, name)]
WITH e WHERE e.layers = []
SET e.state = 'discarded'
