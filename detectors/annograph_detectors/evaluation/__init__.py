"""Scores of one layer against another."""
