"""Recognising, grouping, naming and aligning the files of a document."""
