"""The vote on descriptions: word classes first, then their features."""
