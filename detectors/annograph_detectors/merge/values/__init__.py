"""The vote on the values themselves: tags of the target tagset, lemmas and spans."""
