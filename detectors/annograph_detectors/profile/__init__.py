"""The role, language and tagset of a column."""
