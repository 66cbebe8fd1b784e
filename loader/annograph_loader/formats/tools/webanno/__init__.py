"""WebAnno TSV 3, which WebAnno and INCEpTION export (Eckart de Castilho et al. 2016)."""

from annograph_loader.format import Reader, one_document
from annograph_loader.formats.tools.webanno.reader import read, sniff

READER = Reader("webanno", "WebAnno TSV 3", "webanno", sniff, read, names=one_document)
