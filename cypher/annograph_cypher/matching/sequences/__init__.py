"""Regular expressions over tokens, as CQL and plain words have them.

A `pattern` is flattened into `steps`. `anchoring` seeks the rarest of them, a `walk` goes from
there to both ends of the match, and `hits` keeps the matches that CQP would.
"""
