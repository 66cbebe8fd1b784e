"""POWLA (Chiarcos 2011): the whole graph as RDF."""

from loader.format import Reader, Writer
from loader.formats.powla.reader import read, sniff
from loader.formats.powla.writer import write

READER = Reader("powla", "POWLA RDF", "powla", sniff, read)
WRITER = Writer("powla", ".ttl", write)
