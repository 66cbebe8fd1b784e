"""Changing a corpus: locked, journalled, and all or nothing."""
