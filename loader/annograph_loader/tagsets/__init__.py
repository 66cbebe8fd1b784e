"""Tagsets and their links to the OLiA reference model, read from tables or from OLiA's files."""
