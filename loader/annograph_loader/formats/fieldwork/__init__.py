"""Glossed texts from the tools of language documentation."""
