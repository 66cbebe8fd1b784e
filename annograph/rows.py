"""Rows as a table, TSV, CSV or JSON."""

import csv
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from types import NoneType
from typing import Any, TextIO

FOLDED_ROWS = 1000
"""Folding takes a millisecond a row, so a longer table is printed as it is."""

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?\d+([.,]\d+)?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def write_rows(
    rows: Iterable[Mapping[str, Any]], form: str, out: TextIO, fields: Sequence[str] = ()
) -> None:
    """Write rows, which have the fields of the first; `fields` serve where there is none."""
    remaining = iter(rows)
    if (first := next(remaining, None)) is not None:
        fields, remaining = list(first), chain([first], remaining)
    if form == "json":
        _write_json(remaining, out)
    elif fields and form == "table":
        _write_table(list(remaining), fields, out)
    elif fields:
        lines = chain([fields], ([row.get(field) for field in fields] for row in remaining))
        cells = ([_inert(value) for value in line] for line in lines)
        if form == "csv":
            csv.writer(out, lineterminator="\n").writerows(cells)
        else:
            out.writelines("\t".join(map(one_line, line)) + "\n" for line in cells)


def _write_json(rows: Iterable[Mapping[str, Any]], out: TextIO) -> None:
    opening = "["
    for row in rows:
        out.write(opening + json.dumps(row, ensure_ascii=False, default=str))
        opening = ",\n "
    out.write("[]\n" if opening == "[" else "]\n")


def _write_table(rows: list[Mapping[str, Any]], fields: Sequence[str], out: TextIO) -> None:
    from rich.cells import cell_len

    lines = [[_for_reading(row.get(field)) for field in fields] for row in rows]
    header = [one_line(field) for field in fields]
    widths = [max(map(cell_len, column)) for column in zip(header, *lines, strict=True)]
    numeric = [all(type(row.get(f)) in (int, float, NoneType) for row in rows) for f in fields]
    if out.isatty() and len(rows) <= FOLDED_ROWS:
        _write_folded(header, lines, numeric, out)
        return
    for line in (header, *lines):
        gaps = (" " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True))
        cells = zip(line, gaps, numeric, strict=True)
        out.write("  ".join(g + t if right else t + g for t, g, right in cells).rstrip() + "\n")


def _write_folded(
    header: list[str], lines: list[list[str]], numeric: list[bool], out: TextIO
) -> None:
    """A table that fits the terminal's width."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, header_style="bold")
    for title, right in zip(header, numeric, strict=True):
        table.add_column(Text(title), justify="right" if right else "left", overflow="fold")
    for line in lines:
        table.add_row(*map(Text, line))
    Console(file=out).print(table)


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool | list | tuple | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def _for_reading(value: Any) -> str:
    return one_line(str(round(value, 4)) if isinstance(value, float) else _text(value))


def one_line(text: str) -> str:
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def _inert(value: Any) -> str:
    """A cell that a spreadsheet takes for text or a number, never for a formula."""
    text = _text(value)
    if isinstance(value, str) and _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        return "'" + text
    return text
