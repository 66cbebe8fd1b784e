"""From raw German text to names, tags and phrases, after Clematide & Volk (2001).

Each step is one module; `pipeline` runs them over documents, and `stored` over a stored corpus.
"""
