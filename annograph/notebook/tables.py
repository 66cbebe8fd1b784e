"""Lists of rows that a notebook shows as tables."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

SHOWN = 100
"""The rows that are displayed. The list has all."""

Row = dict[str, Any]


class Table(list[Row]):
    """A list of dicts, which knows its `fields` even when it is empty."""

    def __init__(self, rows: Iterable[Row] = (), fields: Sequence[str] = ()) -> None:
        super().__init__(rows)
        self.fields = list(fields)

    def _repr_html_(self) -> str:
        rows = self[:SHOWN]
        fields = list(dict.fromkeys(field for row in rows for field in row)) or self.fields
        lines = ["".join(self._cell(row, field) for field in fields) for row in rows]
        head = "".join(f"<th>{escape(str(field))}</th>" for field in fields)
        body = "".join(f"<tr>{line}</tr>" for line in lines)
        size = f"{len(self):,} row{'' if len(self) == 1 else 's'}"
        note = f"The first {SHOWN} of {size}" if len(self) > SHOWN else size
        # The classes keep MathJax from taking two dollar signs in a corpus for a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
            f"<small>{note}</small></div>"
        )

    def _cell(self, row: Row, field: str) -> str:
        value = row.get(field)
        if isinstance(value, int | float) and not isinstance(value, bool):
            return cell(f"{round(value, 4):,}", "right")
        return cell(text(value), "left")


def text(value: Any) -> str:
    return f"<bdi>{escape('' if value is None else str(value))}</bdi>"


def cell(html: str, align: str) -> str:
    return f'<td style="text-align:{align}">{html}</td>'
