// Adds $edits to the history of $corpus. Each is [properties, a list of packed patches].
UNWIND $edits AS edit
CREATE (e:Edit:Annograph) SET e = edit[0], e.corpus = $corpus
WITH e, edit[1] AS patches
UNWIND range(0, size(patches) - 1) AS order
CREATE (e)-[:HAS_PATCHES]->(:Patches:Annograph {order: order, packed: patches[order]})
