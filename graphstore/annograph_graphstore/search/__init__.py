"""Running AQL queries: counts, matches in text order, concordance lines and frequency tables."""
