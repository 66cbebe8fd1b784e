"""What the query languages share: the tree, its meaning in a corpus, planning and statements."""
