"""From the table that a tagger wrote to columns of the tokens that it was given."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from annograph_detectors.taggers.process import ToolFailure
from annograph_graphstore.catalogue.keys import LONGEST_VALUE
from annograph_loader.assembly.align.alignment import LEAST_AGREEMENT, Alignment
from annograph_loader.assembly.align.spelling import fold
from annograph_loader.document.model import ALTERNATIVES, Document, Terminal, Text

Cells = tuple[str | None, ...]

_CONLLU = ("lemma", "upos", "xpos", "feats", None, "deprel", None, None)
"""The columns after the word. Heads count the tool's own tokens, and so mean nothing here."""
_SAMPLE = 2000
_MOST_COLUMNS = 50


@dataclass(frozen=True)
class Tagging:
    suffixes: list[str]
    """What each column's name has after the tool's: nothing for the first one that has tags."""
    rows: list[Cells]
    """One for each token."""


def read_table(output: str, words: Sequence[str]) -> Tagging:
    lines = [line for line in output.replace("\r\n", "\n").split("\n") if line.strip()]
    rows = _split(lines, words)
    at = _word_column(rows, words)
    if at is None:
        if len(rows) != len(words):
            raise ToolFailure(
                f"wrote {len(rows):,} lines for {len(words):,} tokens, and no column repeats the "
                "words; make it print each word before its tags"
            )
        own, cells = list(words), rows
    else:
        rows = [row for row in rows if len(row) > at and not (at and _is_range(row[0]))]
        own, cells = [row[at] for row in rows], [row[at + 1 :] for row in rows]
    width = max(map(len, cells))
    if width > _MOST_COLUMNS:
        raise ToolFailure(f"wrote {width:,} columns, and at most {_MOST_COLUMNS} are stored")
    columns = [[_cell(row, place) for row in cells] for place in range(width)]
    conllu = at == 1 and width == len(_CONLLU)
    names = [name and f"_{name}" for name in _CONLLU] if conllu else _suffixes(columns, own)
    kept = {n: c for n, c in zip(names, columns, strict=True) if n is not None and any(c)}
    if not kept:
        raise ToolFailure("wrote the words, but no tags; put a tab and the tags after each word")
    return Tagging(list(kept), _aligned(own, list(zip(*kept.values(), strict=True)), words))


def _split(lines: list[str], words: Sequence[str]) -> list[list[str]]:
    """At tabs, if it uses them; a line without one is then a comment or markup, or else a word."""
    if not any("\t" in line for line in lines):
        return [line.split() for line in lines]
    known = set(words)
    return [line.split("\t") for line in lines if "\t" in line or line in known]


def _word_column(rows: list[list[str]], words: Sequence[str]) -> int | None:
    """The first column, or the second if the first only counts, provided that it has the words."""
    known = {fold(word) for word in words[: 2 * _SAMPLE]}
    sample = rows[:_SAMPLE]
    found = [sum(len(row) > at and fold(row[at]) in known for row in sample) for at in (0, 1)]
    counts = all(row[0][:1].isdecimal() for row in sample) and found[1] >= found[0]
    return int(counts) if 2 * found[counts] > len(sample) else None


def _is_range(number: str) -> bool:
    """The id of a multiword token or an empty node of CoNLL-U."""
    return not number.isdecimal()


def _cell(row: list[str], place: int) -> str | None:
    value = row[place].strip() if place < len(row) else ""
    if len(value) > LONGEST_VALUE:
        value = value[:LONGEST_VALUE].rpartition(ALTERNATIVES)[0] or value[:LONGEST_VALUE]
    return None if value in ("", "_") else value


def _suffixes(columns: list[list[str | None]], words: Sequence[str]) -> list[str | None]:
    suffixes: list[str | None] = []
    for number, column in enumerate(columns, 1):
        pairs = list(zip(words[:_SAMPLE], column, strict=False))
        alike = sum(fold(word)[:3] == fold(value or "")[:3] for word, value in pairs)
        if 2 * alike > len(pairs) and len(columns) > 1 and "_lemma" not in suffixes:
            suffixes.append("_lemma")
        else:
            suffixes.append(f"_{number}" if "" in suffixes else "")
    return suffixes


def _aligned(own: Sequence[str], rows: list[Cells], words: Sequence[str]) -> list[Cells]:
    """Tokens that the tool joined share its values; those of a split token are alternatives."""
    if list(own) == list(words):
        return rows
    alignment = Alignment(_document(own), _document(words))
    if alignment.agreement < LEAST_AGREEMENT:
        raise ToolFailure(f"wrote other words: they are {alignment.agreement:.0%} of the text")
    found: list[list[Cells]] = [[] for _ in words]
    for row, place in zip(rows, alignment.places, strict=True):
        for token in range(place.left, place.right + 1) if place else ():
            found[token].append(row)
    return [
        tuple(
            ALTERNATIVES.join(dict.fromkeys(filter(None, values)))[:LONGEST_VALUE] or None
            for values in zip(*parts, strict=True)
        )
        or (None,) * len(rows[0])
        for parts in found
    ]


def _document(words: Sequence[str]) -> Document:
    starts = accumulate((len(word) + 1 for word in words), initial=0)
    terminals = [
        Terminal(index, word, start, start + len(word))
        for index, (word, start) in enumerate(zip(words, starts, strict=False))
    ]
    return Document("", "", [Text(" ".join(words))], terminals)
