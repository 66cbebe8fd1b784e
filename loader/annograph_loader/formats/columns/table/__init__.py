"""Any table with one word on a line, with or without a header."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.columns.table.reader import FORMAT, names, read, sniff
from annograph_loader.formats.columns.table.writer import write

READER = Reader(FORMAT, "a table with one word per line", "table", sniff, read, names=names)
WRITER = Writer("tsv", ".tsv", write)
