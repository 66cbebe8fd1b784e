"""The NEGRA export format, versions 3 and 4 (Brants 1997)."""

from loader.format import Reader, Writer
from loader.formats.negra.reader import FORMAT, read, sniff
from loader.formats.negra.writer import write

READER = Reader(FORMAT, "NEGRA export", "syntax", sniff, read)
WRITER = Writer(FORMAT, ".export", write)
