"""How many tokens have each value."""

from collections import Counter
from collections.abc import Sequence

from annograph_cypher.library import query
from annograph_graphstore.search.outline import Stretch
from annograph_graphstore.search.request import Request
from annograph_graphstore.search.selection import Base
from annograph_graphstore.statistics.attributes import Attribute
from annograph_graphstore.statistics.passages import without


def counts_in(request: Request, attribute: Attribute, stretches: Sequence[Stretch]) -> Counter[str]:
    """The stretches must not overlap."""
    if not stretches:
        return Counter()
    text = query("statistics/counts", tokens=attribute.tokens())
    found = request.one(text, {"spans": attribute.spans, "stretches": stretches})
    return _by_value(attribute, found["counts"])


def frequencies(request: Request, attribute: Attribute, base: Base) -> Counter[str]:
    """Where the base is most of a corpus, from the catalogue's counts less those of the rest."""
    corpus, column = base.corpus, attribute.columns[0]
    listed = len(attribute.columns) == 1 and column.complete and not attribute.of_spans
    if not listed or 2 * base.tokens < corpus.tokens:
        return counts_in(request, attribute, base.stretches)
    hits = request.one(query("catalogue/hits"), {"column": column.id})["hits"]
    rest = without([(corpus.left, corpus.right)], base.stretches)
    return _by_value(attribute, hits) - counts_in(request, attribute, rest)


def _by_value(attribute: Attribute, counts: list[tuple[str | None, int]]) -> Counter[str]:
    found: Counter[str] = Counter()
    for stored, count in counts:
        for value in attribute.values(stored):
            found[value] += count
    return found
