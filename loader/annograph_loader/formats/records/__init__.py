"""Spreadsheets and JSON, which have a text or a sentence in each record."""
