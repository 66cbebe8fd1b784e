"""From the store to arrays: the tools, their values, and what these mean."""
