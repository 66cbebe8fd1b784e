"""CoNLL-U and CoNLL-U Plus; also CoNLL-X, which has the same first eight columns."""

from loader.format import Reader, Writer
from loader.formats.conllu.conventions import FORMAT
from loader.formats.conllu.reader import read
from loader.formats.conllu.sniffing import sniff
from loader.formats.conllu.writer import write

READER = Reader(FORMAT, "CoNLL-U", "dep", sniff, read)
WRITER = Writer(FORMAT, ".conllu", write)
