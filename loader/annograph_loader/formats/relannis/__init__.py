"""relANNIS, the tables that ANNIS imports."""

from annograph_loader.formats.relannis.reader import READER

__all__ = ["READER"]
