"""The model graph: tagsets and the reference concepts."""
