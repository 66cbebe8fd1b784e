"""The GraphML of ANNIS: graphANNIS's data model, with its corpus graph and its components."""

from annograph_loader.format import Reader, Writer
from annograph_loader.formats.graphs.graphml.reader import members, read, sniff
from annograph_loader.formats.graphs.graphml.writer import write

READER = Reader("graphml", "ANNIS's GraphML", "annis", sniff, read, members)
WRITER = Writer("graphml", ".graphml", write)
