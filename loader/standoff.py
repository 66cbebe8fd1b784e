"""What the formats share that consist of several files and name their own layers."""

import os
from functools import lru_cache
from pathlib import Path

from loader.model import Document, Layer, qualified, split_key
from loader.source import Source


def companion(source: Source, path: Path) -> Source:
    """Another file of the same corpus, named in messages as `source` is."""
    way = os.path.relpath(path, source.path.parent)
    return Source(path, os.path.normpath(Path(source.label).parent / way))


@lru_cache(maxsize=4096)
def annotation_key(namespace: str, name: str, layer: str) -> str:
    """The key of an annotation on something whose bare names are those of `layer`."""
    return name if namespace == layer else qualified(namespace, name)


def declare_layers(document: Document, form: str) -> None:
    """Enter in `document.layers` every layer that it uses, with its terminal annotations."""
    names = [document.layer]
    names += (node.layer for node in document.nonterminals)
    names += (edge.layer for edge in document.edges)
    names += (split_key(key, document.layer)[0] for key in document.metadata)
    document.layers = {name: Layer(form) for name in dict.fromkeys(names)}
    for key in dict.fromkeys(key for token in document.terminals for key in token.annotations):
        namespace, name = split_key(key, document.layer)
        document.layers.setdefault(namespace, Layer(form)).columns.append(name)
