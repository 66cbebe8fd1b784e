"""SPARQL: a corpus is copied as POWLA, and a process of its own answers from the copy."""
