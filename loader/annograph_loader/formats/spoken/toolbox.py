"""Interlinear texts from Toolbox and Shoebox (standard format markers)."""

import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from annograph_base.errors import InputError
from annograph_loader.conventions.standoff import add_value, completed
from annograph_loader.document.markup import Markup
from annograph_loader.document.model import Annotations, Document, Nonterminal
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading

_FIELD = re.compile(r"\\(\S+)[ \t]?(.*)")
_CELL = re.compile(r"[^ \t]+")
_TEXT_MARKERS = ("tx", "t", "txt", "text", "trs", "utterance", "w", "wd")
_MORPHEME_MARKERS = ("mb", "m", "mr", "morph")
_GLOSS_MARKERS = ("ge", "g", "gl", "gn", "gloss", "ps", "p", "pos")
_FREE_MARKERS = ("ft", "f", "fe", "fn", "tr", "lt", "nt", "note", "comment")
_BOUND = ("-", "=")

# Toolbox pads its columns by bytes; other programs, and people, by characters or by what they see.
_WIDTHS: tuple[Callable[[str], int], ...] = (
    len,
    lambda text: len(text.encode("utf-8", "replace")),
    lambda text: sum(not unicodedata.combining(character) for character in text),
)


@dataclass
class _Record:
    fields: Annotations = field(default_factory=dict)
    blocks: list[tuple[str, Annotations]] = field(default_factory=list)
    """Each text line, with the lines under it by marker. Toolbox wraps a record into several."""


def sniff(source: Source) -> float:
    if not source.head.lstrip().startswith("\\"):
        return 0
    markers = set(re.findall(r"^\\(\S+)", source.head, re.MULTILINE))
    if markers.isdisjoint(_TEXT_MARKERS):
        return 0
    if "_sh" in markers:
        return 1
    return 0 if markers.isdisjoint(("ref", *_MORPHEME_MARKERS, *_GLOSS_MARKERS)) else 0.9


def read(source: Source, reading: Reading) -> Iterator[Document]:
    fields = _fields(source)
    markers = {marker for marker, value in fields if value}
    text = next((marker for marker in _TEXT_MARKERS if marker in markers), None)
    if text is None:
        cause, remedy = "it has no text lines", "Give the lines of the text the marker \\tx."
        raise InputError(source.label, None, cause, remedy)
    texts = [(head, records) for head, records in _texts(fields, text) if records]
    for number, (head, records) in enumerate(texts, 1):
        name = source.stem if len(texts) == 1 else head.get("id") or f"{source.stem}-{number}"
        document = Document(name, reading.layer, metadata=head)
        _fill(document, records, reading)
        yield completed(source, document)


def _fields(source: Source) -> list[tuple[str, str]]:
    fields: list[tuple[str, list[str]]] = []
    for line in source.lines():
        if match := _FIELD.match(line.replace("\xa0", " ")):
            fields.append((match[1], [match[2].rstrip()]))
        elif fields and line.strip():
            fields[-1][1].append(line.strip())
    return [(marker, " ".join(lines)) for marker, lines in fields if not marker.startswith("_")]


def _texts(fields: list[tuple[str, str]], text: str) -> list[tuple[Annotations, list[_Record]]]:
    """The header and the records of each text."""
    counts = Counter(marker for marker, _ in fields)
    opener = "ref"
    if opener not in counts:
        # Records start with the first marker that recurs, the text's own at the latest.
        opener = next(marker for marker, _ in fields if counts[marker] > 1 or marker == text)
    texts: list[tuple[Annotations, list[_Record]]] = [({}, [])]
    for marker, value in fields:
        if marker == "id" != opener and texts[-1][1]:
            texts.append(({}, []))
        head, records = texts[-1]
        if marker == opener or (marker == text and not records):
            records.append(_Record())
        if not value.strip():
            continue
        if marker == text:
            records[-1].blocks.append((value, {}))
        elif not records:
            add_value(head, marker, value.strip(), " ")
        elif records[-1].blocks:
            add_value(records[-1].blocks[-1][1], marker, value, " ")
        else:
            add_value(records[-1].fields, marker, value.strip(), " ")
    return texts


def _fill(document: Document, records: list[_Record], reading: Reading) -> None:
    lines = [[w for line, _ in record.blocks for w in _CELL.findall(line)] for record in records]
    words = [word for line in lines for word in line]
    if not words:
        return
    starts = accumulate((len(word) + 1 for word in words), initial=0)
    tokens = [(start, start + len(word)) for start, word in zip(starts, words, strict=False)]
    Markup(document, "\n".join(" ".join(line) for line in lines if line), tokens)
    word_markers, morpheme_markers = _interlinear([b for r in records for b in r.blocks])
    index = 0
    for record, line in zip(records, lines, strict=True):
        left = min(index, len(words) - 1)
        node = Nonterminal(document.layer, left, left, record.fields, sentence=bool(line))
        node.cover(range(index, index + len(line)))
        document.nonterminals.append(node)
        for text, below in record.blocks:
            for marker, value in below.items():
                if marker in word_markers:
                    for offset, cell in _joined(text, value).items():
                        document.terminals[index + offset].annotations[marker] = cell
                elif marker not in morpheme_markers:
                    add_value(node.annotations, marker, " ".join(value.split()), " ")
            under = {marker: below[marker] for marker in morpheme_markers if marker in below}
            first = next(iter(under.values()), None)
            if first and not (_by_column(text, first) or _by_count(text, first)):
                reading.warn(f"{document.name}: the lines under {text!r} are not aligned with it")
            for offset, annotations in _morphemes(text, under):
                place = index + offset
                document.nonterminals.append(Nonterminal(document.layer, place, place, annotations))
            index += len(_CELL.findall(text))


def _interlinear(blocks: list[tuple[str, Annotations]]) -> tuple[list[str], list[str]]:
    """The markers of the lines that have a cell per word, and of those with one per morpheme."""
    words: list[str] = []
    morphemes: list[str] = []
    for marker in dict.fromkeys(marker for _, below in blocks for marker in below):
        if marker in _FREE_MARKERS or marker.startswith("ELAN"):
            continue
        pairs = [(text, below[marker]) for text, below in blocks if marker in below]
        telling = [(text, line) for text, line in pairs if len(_CELL.findall(text)) > 1]
        # Lines without any padding line up by chance.
        padded = any("  " in text or "  " in line for text, line in telling)
        aligned = padded and 2 * sum(bool(_by_column(*pair)) for pair in telling) > len(telling)
        if aligned or marker in _MORPHEME_MARKERS + _GLOSS_MARKERS:
            finer = any(len(line.split()) > len(text.split()) for text, line in pairs)
            split = marker in _MORPHEME_MARKERS or (finer and marker not in _GLOSS_MARKERS)
            (morphemes if morphemes or split else words).append(marker)
    return words, morphemes


def _morphemes(text: str, lines: Annotations) -> list[tuple[int, Annotations]]:
    """Each morpheme's word and annotations. The first of the lines gives the morphemes."""
    if not lines:
        return []
    first = next(iter(lines.values()))
    morphemes: list[tuple[int, Annotations]] = [(word, {}) for word in _owners(text, first)]
    for marker, line in lines.items():
        for number, cell in _joined(first, line).items():
            morphemes[number][1][marker] = cell
    return morphemes


def _joined(upper: str, lower: str) -> dict[int, str]:
    """What stands under each cell of the upper line."""
    cells: dict[int, str] = {}
    for owner, cell in zip(_owners(upper, lower), _CELL.findall(lower), strict=True):
        cells[owner] = f"{cells[owner]} {cell}" if owner in cells else cell
    return cells


def _owners(upper: str, lower: str) -> list[int]:
    """For each cell of the lower line, the number of the cell above it."""
    return _by_column(upper, lower) or _by_count(upper, lower) or _nearest(upper, lower)


def _columns(line: str, width: Callable[[str], int]) -> list[int]:
    pieces = re.findall(r"^[ \t]*|[^ \t]+[ \t]*", line)
    return list(accumulate(map(width, pieces)))[:-1]


def _under(above: list[int], below: list[int]) -> list[int]:
    return [max(bisect_right(above, column) - 1, 0) for column in below]


def _by_column(upper: str, lower: str) -> list[int]:
    for width in _WIDTHS:
        above, below = _columns(upper, width), _columns(lower, width)
        if set(above) <= set(below):
            return _under(above, below)
    return []


def _by_count(upper: str, lower: str) -> list[int]:
    """For lines that have lost their padding: cell by cell, or with affixes joined to stems."""
    cells, count = _CELL.findall(lower), len(_CELL.findall(upper))
    if len(cells) == count:
        return list(range(count))
    owners = [0]
    for before, cell in pairwise(cells):
        owners.append(owners[-1] + (not before.endswith(_BOUND) and not cell.startswith(_BOUND)))
    return owners if owners[-1] == count - 1 else []


def _nearest(upper: str, lower: str) -> list[int]:
    """For lines with blank cells: by the measure under which most columns agree."""
    measured = [(_columns(upper, width), _columns(lower, width)) for width in _WIDTHS]
    return _under(*max(measured, key=lambda pair: len(set(pair[0]) & set(pair[1]))))


READER = Reader("toolbox", "Toolbox", "toolbox", sniff, read)
