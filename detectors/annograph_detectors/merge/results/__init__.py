"""What becomes of a merge: its columns, its scores and its explanation."""
