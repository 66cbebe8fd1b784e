"""TIGER XML (Mengel & Lezius 2000)."""

from loader.format import Reader, Writer
from loader.formats.tiger.reader import FORMAT, read, sniff
from loader.formats.tiger.writer import write

READER = Reader(FORMAT, "TIGER XML", "syntax", sniff, read)
WRITER = Writer(FORMAT, ".xml", write)
