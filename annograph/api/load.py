"""Loading files."""

import os
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from annograph.api.stores import default_store
from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import TOKEN_LAYER
from annograph_graphstore import catalogue
from annograph_graphstore.store import Store


def load(
    corpus: str,
    *paths: str | os.PathLike[str],
    format: str | None = None,
    layer: str | None = None,
    replace: bool = False,
    skip_broken: bool = False,
    tiers: Sequence[str] = (),
    markers: Mapping[str, str] | None = None,
    words: str | None = None,
    store: Store | None = None,
) -> dict[str, Any]:
    """Load files, folders and archives into a corpus, all or nothing.

    Formats are found from the content, unless `format` names one. Files of one document become
    layers over one text, also where the document is stored already; `layer` names their layer.
    `replace` replaces the whole corpus or, with `layer`, that layer. `skip_broken` turns faulty
    sentences and files into warnings. `words` names the column or field that holds the words,
    `tiers` the tiers that do, and `markers` the lines of a glossed text, by their roles.

    Returns `corpus` with its `documents` and `tokens`; the numbers of documents that were `added`
    and `extended` by layers; the names of the `layers` written, with commas between them; and
    `changed`, which is false if all the files were loaded already.
    """
    from annograph_graphstore.writing import loading
    from annograph_loader.assembly.inputs import Options

    if not paths:
        raise UsageError("Name at least one file or folder to load.")
    if layer is not None and (layer == TOKEN_LAYER or not re.fullmatch(r"\w[\w.-]*", layer)):
        raise UsageError(
            f"A layer cannot be called {layer!r}. "
            f"Use letters, digits, `_`, `-` and `.`, and any name but {TOKEN_LAYER}."
        )
    store = store or default_store()
    # A file may be read a second time, which must not repeat its warnings.
    options = Options(layer, skip_broken, cache(store.progress.warn), store.progress.note)
    options.tiers, options.markers, options.words = tiers, markers or {}, words
    loaded = loading.load(store, corpus, paths, format, replace, options)
    stored = catalogue.corpus(store, corpus)
    return {
        "corpus": corpus,
        "documents": stored.documents,
        "tokens": stored.tokens,
        "added": loaded.added,
        "extended": loaded.extended,
        "layers": ", ".join(loaded.layers),
        "changed": bool(loaded.added or loaded.extended),
    }
