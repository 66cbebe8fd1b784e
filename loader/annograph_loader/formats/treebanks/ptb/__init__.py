"""The labelled brackets of the Penn Treebank (Marcus et al. 1993)."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.treebanks.ptb.notation import FORMAT
from annograph_loader.formats.treebanks.ptb.reader import names, read, sniff
from annograph_loader.formats.treebanks.ptb.writer import write

READER = Reader(FORMAT, "Penn brackets", "const", sniff, read, names=names)
WRITER = Writer(FORMAT, ".ptb", write)
