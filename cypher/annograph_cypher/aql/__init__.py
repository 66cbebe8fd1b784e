"""The compiler from AQL, the query language of ANNIS, to Cypher.

A query passes through `parser` (text to tree), `normal_form` (alternatives, checked), `binding`
(names to a corpus's columns), `planner` (the order of the joins) and `statements` (Cypher).
"""
