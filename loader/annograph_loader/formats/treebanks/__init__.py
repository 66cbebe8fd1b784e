"""Formats of syntactic trees."""
