"""Results that display themselves in Jupyter."""
