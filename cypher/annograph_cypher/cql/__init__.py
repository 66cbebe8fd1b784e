"""The syntax of CQL, the query language of the Corpus Workbench."""
