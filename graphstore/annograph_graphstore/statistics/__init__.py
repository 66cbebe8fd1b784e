"""Collocations, sketches, keywords, n-grams and distributions. Cypher counts; Python measures."""
