"""Texts with their markup inside them: TEI and its relatives."""
