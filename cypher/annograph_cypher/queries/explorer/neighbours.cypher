// For the node with the element id $id, per type and direction of its relationships: how many
// there are, and $limit of them from $offset on, as [relationship, node at the other end].
MATCH (n)-[e]-(m) WHERE elementId(n) = $id
WITH type(e) AS type, startNode(e) = n AS outgoing, e, m ORDER BY m.count DESC, elementId(e)
RETURN type, outgoing, count(*) AS count, collect([e, m])[$offset..$offset + $limit] AS some
