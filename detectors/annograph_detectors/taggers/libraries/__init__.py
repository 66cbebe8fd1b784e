"""Other people's libraries as tools. Each runs in a process of its own, which `__main__` is."""

LIBRARIES = {
    "spacy": ("spacy",),
    "udpipe": ("ufal.udpipe",),
    "transformers": ("transformers", "torch"),
}
"""The packages that each needs. Its module is `with_NAME`, and has a class `Annotator`."""
