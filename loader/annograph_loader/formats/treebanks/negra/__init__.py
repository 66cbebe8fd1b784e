"""The NEGRA export format, versions 3 and 4 (Brants 1997)."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.treebanks.negra.reader import FORMAT, names, read, sniff
from annograph_loader.formats.treebanks.negra.writer import write

READER = Reader(FORMAT, "NEGRA export", "syntax", sniff, read, names=names)
WRITER = Writer(FORMAT, ".export", write)
