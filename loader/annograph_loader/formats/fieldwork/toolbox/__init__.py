"""Interlinear texts from Toolbox and Shoebox (standard format markers)."""

from annograph_loader.formats.fieldwork.toolbox.reader import READER

__all__ = ["READER"]
