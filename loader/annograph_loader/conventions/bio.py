"""Spans as a label on each token: `B-PER`, `I-PER`, `O`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from annograph_loader.document.coverage import stretches
from annograph_loader.document.model import Nonterminal

OUTSIDE = "O"
_LABEL = re.compile(r"([BIESLU])(?:-(.+))?")


def is_label(value: str) -> bool:
    return value == OUTSIDE or bool(_LABEL.fullmatch(value))


def is_span_column(values: Iterable[str]) -> bool:
    """Whether all values are labels of BIO, IOB1, BIOES or BILOU."""
    distinct = set(values)
    # Single letters are as likely to be tags.
    typed = all(value == OUTSIDE or "-" in value for value in distinct)
    return bool(distinct) and all(map(is_label, distinct)) and (typed or distinct == set("BIO"))


def spans(labels: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """The first and last place and the type of each span. A bare `B` has the empty type."""
    first, kind = None, ""
    for place, value in enumerate(labels):
        label = _LABEL.fullmatch(value)
        continues = label and label[1] in "IEL" and (label[2] or "") == kind
        if first is not None and not continues:
            yield first, place - 1, kind
            first = None
        if label and first is None:
            first, kind = place, label[2] or ""
        if label and first is not None and label[1] in "ESLU":
            yield first, place, kind
            first = None
    if first is not None:
        yield first, len(labels) - 1, kind


def labels(typed: Iterable[tuple[Nonterminal, str]], length: int) -> list[str]:
    """A label for each of `length` terminals. Of spans that overlap, the outermost is written."""
    column = [OUTSIDE] * length
    for node, kind in sorted(typed, key=lambda pair: (pair[0].left, -pair[0].right)):
        covered = stretches(node)
        if covered and all(column[first] == column[last] == OUTSIDE for first, last in covered):
            for first, last in covered:
                column[first : last + 1] = [f"B-{kind}"] + [f"I-{kind}"] * (last - first)
    return column
