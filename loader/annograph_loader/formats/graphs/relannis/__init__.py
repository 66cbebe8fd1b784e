"""relANNIS, the tables that ANNIS imports."""

from annograph_loader.formats.graphs.relannis.reader import READER

__all__ = ["READER"]
