"""Writing a layer that is nothing but columns of the tokens."""

from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cypher.catalogue import Corpus
from cypher.library import query
from graphstore.change import Change
from graphstore.lock import LANES
from loader.errors import AnnographError
from loader.model import Layer

_BATCH = 5000


def refuse_foreign_layer(corpus: Corpus, name: str, origin: str, remedy: str) -> None:
    """A command replaces its own earlier layer, but never one that came from elsewhere."""
    if any(layer.name == name and layer.format != origin for layer in corpus.layers):
        raise AnnographError(
            f"'{corpus.name}' has a layer '{name}' that `{origin}` did not write. {remedy}"
        )


def write_columns(
    changing: Change,
    layer: str,
    origin: Layer,
    marks: Mapping[str, Mapping[str, Any]],
    rows: Sequence[Sequence[str | None]],
    choices: NDArray[np.int64],
    positions: NDArray[np.int64],
) -> None:
    """Replace `layer` with the columns `origin.columns`, which may have `marks`.

    The token at each of `positions` gets the row of values that `choices` names.
    """
    changing.drop(layer)
    tokens = np.bincount(choices, minlength=len(rows)).tolist()
    keys = {}
    for place, name in enumerate(origin.columns):
        counts: Counter[str] = Counter()
        for row, count in zip(rows, tokens, strict=True):
            if count and (value := row[place]):
                counts[value] += count
        if counts:
            keys[place] = changing.declare(layer, name, counts, **marks.get(name, {}))
    changing.describe(layer, origin)
    properties = [{key: row[place] for place, key in keys.items() if row[place]} for row in rows]

    def write(first: int) -> int:
        batch = slice(first, first + _BATCH)
        groups: dict[int, list[int]] = {}
        for row, position in zip(choices[batch].tolist(), positions[batch].tolist(), strict=True):
            groups.setdefault(row, []).append(position)
        written = [[properties[row], own] for row, own in groups.items()]
        changing.execute(query("merge/write"), groups=written)
        return len(positions[batch])

    with (
        changing.store.progress.task(f"Writing {layer}", len(positions)) as advance,
        ThreadPoolExecutor(LANES) as pool,
    ):
        for done in pool.map(write, range(0, len(positions), _BATCH)):
            advance(done)
