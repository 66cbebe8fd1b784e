"""Which cell of a line stands under which cell of the line above it."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from annograph_loader.conventions.interlinear import grouped_by_affixes
from annograph_loader.conventions.transcription.words import is_word

_CELL = re.compile(r"[^ \t]+")
_PIECE = re.compile(r"^[ \t]*|[^ \t]+[ \t]*")

Width = Callable[[str], int]

# Toolbox pads its columns by bytes; other programs, and people, by characters or by what they see.
_WIDTHS: tuple[Width, ...] = (
    len,
    lambda text: len(text.replace("\ufffd", "?").encode("utf-8", "replace")),
    lambda text: sum(not unicodedata.combining(character) for character in text),
)


@dataclass(eq=False)
class Line:
    marker: str
    value: str
    number: int
    continued: bool = False
    """It has no marker of its own."""

    @cached_property
    def cells(self) -> list[str]:
        return _CELL.findall(self.value)

    @property
    def padded(self) -> bool:
        return "  " in self.value.strip() or "\t" in self.value

    def columns(self, width: Width) -> list[int]:
        return list(accumulate(map(width, _PIECE.findall(self.value))))[:-1]


def _measured(upper: Line, lower: Line) -> Iterator[tuple[list[int], list[int], Width]]:
    """The columns of two lines, by each way of counting them."""
    if "\t" in upper.value and "\t" in lower.value:
        yield upper.columns(_tabs), lower.columns(_tabs), _tabs
        return
    for width in _WIDTHS:
        above, below = upper.columns(width), lower.columns(width)
        if above and below:
            # Toolbox counts from the marker's end, and people from its start.
            shifts = (0, len(lower.marker) - len(upper.marker), above[0] - below[0])
            for shift in dict.fromkeys(shifts):
                yield above, [column + shift for column in below], width


def _tabs(text: str) -> int:
    return text.count("\t")


def _under(above: list[int], below: list[int]) -> list[int]:
    return [max(bisect_right(above, column) - 1, 0) for column in below]


def by_column(upper: Line, lower: Line) -> list[int]:
    """Where a cell starts under each word. Punctuation needs none."""
    for above, below, _ in _measured(upper, lower):
        needed = {column for column, cell in zip(above, upper.cells, strict=True) if is_word(cell)}
        if needed <= set(below):
            return _under(above, below)
    return []


def with_blanks(upper: Line, lower: Line) -> list[int]:
    """Where some columns are empty, but no cell reaches into the next."""
    for above, below, width in _measured(upper, lower):
        owners = _under(above, below)
        firsts = {owner: column for owner, column in reversed([*zip(owners, below, strict=True)])}
        ends = (column + width(cell) for column, cell in zip(below, lower.cells, strict=True))
        if all(above[owner] == column for owner, column in firsts.items()) and all(
            owner + 1 == len(above) or end < above[owner + 1]
            for owner, end in zip(owners, ends, strict=True)
        ):
            return owners
    return []


def by_count(upper: list[str], lower: list[str]) -> list[int]:
    """For lines that have lost their padding: cell by cell, or with affixes joined to stems."""
    words = [number for number, cell in enumerate(upper) if is_word(cell)]
    return grouped_by_affixes(lower, len(upper)) or [
        words[owner] for owner in grouped_by_affixes(lower, len(words))
    ]


def owners(upper: Line, lower: Line) -> list[int]:
    """For each cell of the lower line, the number of the cell above it. Empty if that is unclear."""
    return (
        by_column(upper, lower)
        or (with_blanks(upper, lower) if lower.padded else [])
        or by_count(upper.cells, lower.cells)
        or with_blanks(upper, lower)
    )


def cut(upper: Line, lower: Line) -> list[str]:
    """A cell for each of the upper line's, where long ones have run into each other."""
    above, below = upper.columns(len), lower.columns(len)
    if not set(below) <= set(above):
        return []
    cells = [lower.value[a:b].strip() for a, b in pairwise([*above, len(lower.value)])]
    return cells if all(cells) else []
