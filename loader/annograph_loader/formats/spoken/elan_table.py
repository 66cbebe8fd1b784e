"""What ELAN exports as tab-delimited text: a row for each annotation, or a column for each tier."""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from annograph_base.errors import InputError
from annograph_loader.conventions.tiers import Event, Tier, clock, transcript
from annograph_loader.document.model import Document
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading, one_document
from annograph_loader.formats.spoken.elan import named_tier

_TIME = re.compile(r"\d{1,9}(?::\d\d){0,3}(?:[.,]\d{1,9})?")
_TIMES = re.compile(r"(Begin Time|End Time|Duration)\b(.*)")
_TITLES = 5
_SPEAKERS_TIER = re.compile(r"[\w -]+@[\w -]+")
_NO_TIER = frozenset({"File", "File Path", ""})
_REMEDY = "Export it again with begin and end times, or load the .eaf file."


class _Row(NamedTuple):
    tier: str
    participant: str
    start: float
    end: float
    value: str


def sniff(source: Source) -> float:
    rows = [cells for _, cells in _cells(source.head_lines()[:200], _delimiter(source))]
    if rows and any(cell.startswith("Begin Time") for cell in rows[0]):
        return 1
    found = [_row(cells) for cells in rows]
    named = sum(len(cells) > 3 and bool(_SPEAKERS_TIER.fullmatch(cells[0])) for cells in rows)
    if any(found) and 2 * named >= len(rows):
        return 0.8
    tiers = {row.tier for row in found if row}
    if not rows or sum(map(bool, found)) < 0.5 * len(rows) or any(t[:1].isdigit() for t in tiers):
        return 0
    # In a table of timed words, the first column has a new value in most rows.
    return 0.8 if 2 * len(tiers) <= sum(map(bool, found)) > 0.9 * len(rows) else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    lines = list(_cells(source.lines(), _delimiter(source)))
    wide = bool(lines) and any(cell.startswith("Begin Time") for cell in lines[0][1])
    header = lines.pop(0)[1] if wide else []
    wide = wide and bool(_TIMES.match(header[0]))
    tiers: dict[str, Tier] = {}
    seen: set[_Row] = set()
    for number, cells in lines:
        rows = _columns(header, cells) if wide else [row] if (row := _row(cells)) else None
        if rows is None and not tiers and number <= _TITLES and sum(map(bool, cells)) < 4:
            reading.left_out("the lines above the table")
        elif rows is None:
            cause = "the row has no begin and end time"
            reading.broken(InputError(source.label, number, cause, _REMEDY))
        for each in rows or ():
            if each.tier not in tiers:
                tiers[each.tier] = named_tier(each.tier, each.participant)
            if each not in seen:
                tiers[each.tier].events.append(Event(*each[2:], each.start, each.end))
            seen.add(each)
    for tier in tiers.values() if wide else ():
        _join_repeated(tier, list(tiers.values()))
    yield transcript(source, reading, list(tiers.values()), {})


def _delimiter(source: Source) -> str:
    """A spreadsheet may have saved it with another."""
    lines = [line for line in source.head_lines()[:20] if line.strip()]
    fitting = (sign for sign in "\t;," if 2 * sum(x.count(sign) > 1 for x in lines) >= len(lines))
    return "\t" if "\t" in source.head else next(fitting, "\t")


def _cells(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, 1):
        if line.strip() and not line.startswith(("#file:", '"#file:')):
            cells = line.split("\t") if delimiter == "\t" else _separated(line, delimiter)
            quoted = (cell[1:-1] if re.fullmatch('".*"', cell) else cell for cell in cells)
            yield number, [cell.replace('""', '"').strip() for cell in quoted]


def _separated(line: str, delimiter: str) -> list[str]:
    return re.findall(rf'(?:^|{delimiter})("(?:[^"]|"")*+"|[^{delimiter}]*)', line)


def _seconds(cell: str) -> float | None:
    """A whole number is milliseconds. Timecodes with frames are not exact enough to use."""
    time = clock(cell) if _TIME.fullmatch(cell) else None
    return time / 1000 if time is not None and cell.isdecimal() else time


def _row(cells: list[str]) -> _Row | None:
    """Tier, participant, begin, end and duration, each in up to four notations, and value."""
    first = 1 if len(cells) > 1 and _TIME.fullmatch(cells[1]) else 2
    times = list(takewhile(_TIME.fullmatch, cells[first:-1] if cells[-1] else cells[first:]))
    notations = max(1, len(list(takewhile(lambda cell: _same(cell, times[0]), times))))
    if len(times) < 2 * notations:
        notations = len(times) // 3 or len(times) // 2
    if not notations or not cells[0]:
        return None
    start, end = _seconds(times[0]), _seconds(times[notations])
    if start is None or end is None or end < start:
        return None
    lasts = len(times) >= 3 * notations and _seconds(times[2 * notations])
    timed = lasts is not False and lasts is not None and abs(lasts - (end - start)) < 0.002
    if times[0].isdecimal() and not timed and end - start < 0.01:
        return None
    value = cells[first + notations * (3 if timed else 2) :]
    return _Row(cells[0], cells[1] if first == 2 else "", start, end, "".join(value[:1]))


def _same(one: str, other: str) -> bool:
    a, b = _seconds(one), _seconds(other)
    return a is None or b is None or abs(a - b) < 0.0005


def _columns(header: list[str], cells: list[str]) -> list[_Row] | None:
    named = list(zip(header, cells, strict=False))
    start, end = (
        next((_seconds(cell) for name, cell in named if name.startswith(which)), None)
        for which in ("Begin Time", "End Time")
    )
    if start is None or end is None or end < start:
        return None
    values = ((name, cell) for name, cell in named if cell and name not in _NO_TIER)
    return [_Row(name, "", start, end, cell) for name, cell in values if not _TIMES.match(name)]


def _join_repeated(tier: Tier, tiers: list[Tier]) -> None:
    """ELAN repeats an utterance in the row of each of its words."""
    if len(tiers) > 1:
        joined = tier.events[:1]
        for event in tier.events[1:]:
            last = joined[-1]
            if event.value == last.value and " " in event.value and event.start >= last.start:
                last.end = last.end_time = max(last.end, event.end)
            else:
                joined.append(event)
        tier.events = joined


READER = Reader(
    "elan-table",
    "ELAN's tab-delimited text",
    "elan",
    sniff,
    read,
    tokenised=False,
    names=one_document,
)
