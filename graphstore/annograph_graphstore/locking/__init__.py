"""A corpus's write lock, and the journal by which an interrupted change is undone or finished."""
