"""TIGER XML (Mengel & Lezius 2000)."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.treebanks.tiger.reader import FORMAT, names, read, sniff
from annograph_loader.formats.treebanks.tiger.writer import write

READER = Reader(FORMAT, "TIGER XML", "syntax", sniff, read, names=names)
WRITER = Writer(FORMAT, ".xml", write)
