// Notes that the edits of $corpus can no longer be undone, because its nodes were written anew.
MATCH (e:Edit:Annograph {corpus: $corpus})
SET e.placed = false, e.state = CASE e.state WHEN 'applied' THEN 'settled' ELSE e.state END
