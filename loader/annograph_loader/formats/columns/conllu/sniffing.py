"""Telling CoNLL-U from other tables."""

import re
from collections import Counter

from annograph_loader.conventions.comments import GLOBAL_COLUMNS
from annograph_loader.files.source import Source
from annograph_loader.formats.columns.conllu.conventions import COLUMNS

_ID = re.compile(r"\d+(?:[-.]\d+)?\t")
_HEAD = re.compile(r"-?\d+|_")
_FEATS = re.compile(r"_|.*=.*")
_DEPS = re.compile(r"[_Y]|[\d.]+:.*")


def _is_parsed(row: list[str]) -> bool:
    """Whether ten cells are unmistakably CoNLL-U's, whatever follows them."""
    headed = row[6].isdecimal() and not row[7].isdecimal()
    return not row[0].isdecimal() or (headed and bool(_DEPS.fullmatch(row[8])))


def sniff(source: Source) -> float:
    lines = [line.rstrip() for line in source.head_lines()[:400]]
    comments = [line for line in lines if line.startswith("#")]
    words = [line for line in lines if line and not line.startswith("#")]
    rows = [line.split("\t") for line in words if _ID.match(line)]
    if not any(row[0].isdecimal() for row in rows) or 2 * len(rows) < len(words):
        return 0
    for comment in comments:
        if declared := GLOBAL_COLUMNS.match(comment):
            columns = declared[1].split()
            standard = set(columns) & set(COLUMNS)
            return float(columns[0] == "ID" and "FORM" in standard and len(standard) > 2)
    full = [row for row in rows if len(row) == len(COLUMNS)]
    wide = [row[: len(COLUMNS)] for row in rows if len(row) >= len(COLUMNS)]
    if len(wide) > len(full) and all(map(_is_parsed, wide[:50])):
        full = wide
    if 2 * len(full) < len(rows):
        # Too damaged to tell by its columns: its reader should say so, and not that of tables.
        claimed = ".conllu" in source.path.suffixes and len({len(row) for row in rows}) > 1
        return 0.6 if claimed else 0

    def mostly(pattern: re.Pattern[str], column: int) -> bool:
        return 2 * sum(bool(pattern.fullmatch(row[column])) for row in full) >= len(full)

    def distinct(column: int) -> int:
        return len({row[column] for row in full})

    # A table may have the same ten columns in another order.
    numeric = [c for c in range(2, 10) if 2 * sum(row[c].isdigit() for row in full) > len(full)]
    if not mostly(_HEAD, 6) or (numeric and 6 not in numeric and len(full) > 20):
        return 0
    masked = 2 * Counter(row[1] for row in full).most_common(1)[0][1] > len(full)
    if (
        not masked
        and len(full) > 20
        and 1 < distinct(1) < max(distinct(2), distinct(3), distinct(7)) / 2
    ):
        return 0
    if any(2 * sum("=" in row[c] for row in full) > len(full) > 20 for c in (1, 2, 3, 7, 8)):
        return 0
    if mostly(_FEATS, 5) and mostly(_DEPS, 8):
        return 1
    # CoNLL-X has features of any shape, and a second head where CoNLL-U has DEPS.
    return 0.7 if mostly(_HEAD, 8) else 0
