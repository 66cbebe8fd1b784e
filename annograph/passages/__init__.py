"""A stretch of text with its layers, and how to draw it: for the explorer and for notebooks."""
