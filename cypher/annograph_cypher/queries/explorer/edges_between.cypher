// Up to $limit relationships among the nodes with the element ids $ids.
MATCH (a) WHERE elementId(a) IN $ids
MATCH (a)-[e]->(b) WHERE elementId(b) IN $ids
RETURN e LIMIT $limit
