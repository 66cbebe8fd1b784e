"""What derives new knowledge from a stored corpus."""
