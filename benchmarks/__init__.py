"""Measurements of speed and accuracy; docs/figures.md has their results."""
