"""The labelled brackets of the Penn Treebank (Marcus et al. 1993)."""

from loader.format import Reader, Writer
from loader.formats.ptb.notation import FORMAT
from loader.formats.ptb.reader import read, sniff
from loader.formats.ptb.writer import write

READER = Reader(FORMAT, "Penn brackets", "const", sniff, read)
WRITER = Writer(FORMAT, ".ptb", write)
