"""What the steps of a query cost in Neo4j, in about microseconds. Only the ratios matter."""

ROW = 0.2
"""Reading the next entry of an index."""

PROPERTY = 0.5
"""Reading a property that the index did not supply."""

SEEK = 4.0
"""Descending into an index."""

EXPAND = 0.7
"""Going through the relationships of a node."""

PATHS = 1.5
"""Starting a search for paths of variable length."""

GROUPING = 0.9
"""Putting a node into a hash table, and taking it out."""

SUBQUERY = 0.1
