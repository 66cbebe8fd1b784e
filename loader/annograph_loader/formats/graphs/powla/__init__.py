"""POWLA (Chiarcos 2011): the whole graph as RDF."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.graphs.powla.reader import read, sniff
from annograph_loader.formats.graphs.powla.writer import write

READER = Reader("powla", "POWLA RDF", "powla", sniff, read)
WRITER = Writer("powla", ".ttl", write)
