"""TEI, the BNC's XML, XCES and inline XML of any other vocabulary.

The text is the reading text, and the elements are spans over it.
"""

from annograph_loader.formats.editions.inline.reader import READER

__all__ = ["READER"]
