"""The syntax of AQL, the query language of ANNIS."""
