"""Documents from what a Python program holds: spaCy's, a pandas frame, lists of tokens."""
