"""A document's metadata in a file of its own, as in the Potsdam Commentary Corpus."""

from collections.abc import Iterator

from annograph_loader.conventions.standoff import completed, leaf_values
from annograph_loader.document.model import Document
from annograph_loader.files import xml
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading


def sniff(source: Source) -> float:
    return 0.9 if (xml.root_name(source) or "").lower() in ("metainfo", "metadata", "meta") else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    root = xml.parse(source)
    document = Document(source.stem, reading.layer)
    document.metadata = xml.attributes(root) | leaf_values(root)
    yield completed(source, document)


READER = Reader("metadata", "XML metadata", "metadata", sniff, read, tokenised=False)
