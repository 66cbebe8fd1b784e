"""Walking along the number line in steps that fit into one transaction."""

from collections.abc import Iterator

from annograph_cypher.library import query
from annograph_graphstore.store import Store

TOKENS = 5000
PROPERTIES = 200_000


def fitting(properties: float) -> int:
    """The size of a window, where a token has so many properties."""
    return min(TOKENS, int(PROPERTIES / max(1, properties)) + 1)


def windows(store: Store, left: int, right: int, size: int = TOKENS) -> Iterator[tuple[int, int]]:
    """Stretches of `size` tokens that together cover all positions from `left` to `right`."""
    while left <= right:
        found = store.read(query("catalogue/window"), left=left, right=right, size=size)
        following = found[0]["left"] if found else right + 1
        yield left, following - 1
        left = following
