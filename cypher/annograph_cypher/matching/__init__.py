"""What the query languages share: trees, their meaning in a corpus, planning and statements.

A tree of `relations` passes through `normal_form` (alternatives, checked), `binding` (names to a
corpus's columns), `planner` (the order of the joins) and `joins`; a tree of tokens in a row passes
through `sequences`. Both end as a `branch`, which `statements` makes Cypher of.
"""
