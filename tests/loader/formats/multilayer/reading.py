"""Reading a file as `load` would, and looking at the result."""

import shutil
from collections import Counter
from itertools import pairwise
from pathlib import Path

from annograph_loader.document.model import Document, Node, Terminal, split_key
from annograph_loader.files.source import Source
from annograph_loader.format import Reading
from annograph_loader.formats import readers

SAMPLES = Path(__file__).parent / "samples"


def read(path: Path, form: str, warnings: list[str] | None = None, **options) -> list[Document]:
    reader = readers()[form]
    warn = (warnings if warnings is not None else []).append
    documents = list(reader.read(Source(path), Reading(reader.layer, warn=warn, **options)))
    for document in documents:
        check(document)
    return documents


def read_text(folder: Path, text: str, form: str, **options) -> Document:
    path = folder / "doc.txt"
    path.write_text(text, encoding="utf-8")
    (document,) = read(path, form, **options)
    return document


def edited(folder: Path, sample: str, old: str, new: str) -> Path:
    """A copy of the samples, with a change in one file. Returns the copy's folder."""
    copy = Path(shutil.copytree(SAMPLES, folder / "samples", dirs_exist_ok=True))
    text = (copy / sample).read_text(encoding="utf-8")
    assert old in text
    (copy / sample).write_text(text.replace(old, new), encoding="utf-8")
    return copy


def check(document: Document) -> None:
    """What must hold of any document."""
    terminals = document.terminals
    assert [terminal.index for terminal in terminals] == list(range(len(terminals)))
    borders = [*(text.first for text in document.texts), len(terminals)]
    for text, (first, stop) in zip(document.texts, pairwise(borders), strict=True):
        assert all(text.content[t.start : t.end] == t.tok for t in terminals[first:stop])
    assert all(0 <= n.left <= n.right < len(terminals) for n in document.nonterminals)
    nodes = {*terminals, *document.nonterminals}
    assert all(edge.source in nodes and edge.target in nodes for edge in document.edges)
    assert all(edge.dominance or edge.component for edge in document.edges)
    used = {item.layer for item in [*document.nonterminals, *document.edges]}
    used |= {split_key(key, document.layer)[0] for t in terminals for key in t.annotations}
    assert used | {document.layer} <= set(document.layers)
    sentences = sorted((n.left, n.right) for n in document.nonterminals if n.sentence)
    assert all(before[1] < after[0] for before, after in pairwise(sentences))


def words(document: Document, node: Node | None = None) -> str:
    if isinstance(node, Terminal):
        return node.tok
    indexes = node.covered() if node else range(len(document.terminals))
    return " ".join(document.terminals[index].tok for index in indexes)


def spans(document: Document, key: str) -> list[tuple[str, str]]:
    """The value and the words of each nonterminal with this annotation."""
    nodes = (node for node in document.nonterminals if key in node.annotations)
    return [(node.annotations[key], words(document, node)) for node in nodes]


def links(document: Document, component: str) -> list[tuple[str, str]]:
    edges = (edge for edge in document.edges if edge.component == component)
    return sorted((words(document, e.source), words(document, e.target)) for e in edges)


def components(documents: list[Document]) -> Counter[str]:
    return Counter(edge.component for document in documents for edge in document.edges)
