"""Documents to a table: a header, a token on each line, and a blank line after each sentence."""

from collections.abc import Iterable, Sequence
from typing import TextIO

from annograph_loader.conventions.columns import cells, column_name, one_line, terminal_keys
from annograph_loader.document.model import Document
from annograph_loader.format import Writing


def write(documents: Iterable[Document], out: TextIO, writing: Writing) -> None:
    keys = writing.columns
    for number, document in enumerate(documents):
        keys = keys or _own_columns(document, writing.layer)
        if number == 0:
            out.write("\t".join(one_line(column_name(key, writing)) for key in keys) + "\n")
        rows = list(zip(*(cells(document, key) for key in keys), strict=True))
        for sentence in document.sentences():
            lines = (_line(row) for row in rows[sentence.start : sentence.stop])
            out.write("\n".join(lines) + "\n\n")


def _own_columns(document: Document, layer: str | None) -> list[str]:
    derived = {name for source in document.layers.values() for name in source.derived}
    keys = terminal_keys(document, layer)
    return ["tok", *(key for name, key in keys.items() if name not in derived)]


def _line(row: Sequence[str]) -> str:
    line = "\t".join(row)
    if line.count("\t") >= len(row) or "\n" in line or "\r" in line:
        return "\t".join(map(one_line, row))
    return line
