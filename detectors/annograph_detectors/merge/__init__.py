"""Merging the annotations of several tools (Chiarcos 2010), and the way back into a tagset."""
