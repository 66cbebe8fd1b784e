"""Phrase structure without a treebank: unsuParse+ (Hänig 2010).

Equations and sections are that paper's. Only `stored` knows the database.
"""
