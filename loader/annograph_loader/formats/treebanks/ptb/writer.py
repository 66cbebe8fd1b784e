"""Documents to Penn brackets, a sentence's tree on each line.

Brackets cannot cross. So a word that is attached to nothing joins the lowest node around it, and a
node that still has gaps is written once for each of its stretches (Boyd 2007).
"""

from collections.abc import Iterable
from typing import TextIO

from annograph_loader.conventions.trees import VIRTUAL_ROOT, Forest, Tree
from annograph_loader.document.model import Document, Node, Terminal
from annograph_loader.format import Writing
from annograph_loader.formats.treebanks.ptb import notation

_TOP_LABELS = ("ROOT", "TOP", VIRTUAL_ROOT)


def write(documents: Iterable[Document], out: TextIO, writing: Writing) -> None:
    for document in documents:
        forest = Forest(document, writing)
        out.writelines(_line(forest, tree) + "\n" for tree in forest.trees())


def _line(forest: Forest, tree: Tree) -> str:
    pieces: list[str] = []
    opened: dict[Node, None] = {}
    tops: list[Node] = []
    loose: list[Node] = []

    def close_down_to(node: Node | None) -> None:
        while opened and next(reversed(opened)) is not node:
            opened.popitem()
            pieces.append(")")

    def emit(leaves: Iterable[Node], parents: Iterable[Node] = ()) -> None:
        for node in parents:
            tops.extend([] if opened else [node])
            opened[node] = None
            pieces.append(f" ({_label(forest, node)}")
        for node in leaves:
            tops.extend([] if opened else [node])
            pieces.append(f" ({_leaf(forest, node)})")

    virtual = [n for n in tree.nodes if n not in forest.parents and _is_virtual(forest, n)]
    for leaf in _leaves(forest, tree):
        path: list[Node] = []
        above = _parent(forest, leaf)
        while above and above not in opened and above not in virtual:
            path.append(above)
            above = _parent(forest, above)
        if not path and above not in opened:
            loose.append(leaf)
            continue
        close_down_to(above)
        emit(loose)
        emit([leaf], reversed(path))
        loose = []
    close_down_to(None)
    emit(loose)
    text = "".join(pieces)
    if forest.layer.format == notation.FORMAT and len(tops) == 1 and not virtual:
        wrapped = tree.sentence and tree.sentence.verbatim == notation.WRAPPED
        return f"({text})" if wrapped else text[1:]
    if len(tops) == 1 and not virtual and _label(forest, tops[0]) in _TOP_LABELS:
        return text[1:]
    return f"({VIRTUAL_ROOT if virtual else 'ROOT'}{text})"


def _parent(forest: Forest, node: Node) -> Node | None:
    return forest.parents[node].source if node in forest.parents else None


def _is_virtual(forest: Forest, node: Node) -> bool:
    return forest.values(node).get("cat") == VIRTUAL_ROOT


def _leaves(forest: Forest, tree: Tree) -> list[Node]:
    """The words, and the traces between them."""
    places: dict[Node, float] = {word: word.index for word in tree.words}
    for node in tree.nodes:
        if "trace" in node.annotations and node.empty:
            places[node] = node.left + (0.5 if node.verbatim == notation.AT_END else -0.5)
    return sorted(places, key=places.__getitem__)


def _leaf(forest: Forest, node: Node) -> str:
    if not isinstance(node, Terminal):
        return f"{notation.TRACE_TAG} {notation.escaped(node.annotations['trace'])}"
    spelt = (node.verbatim or {}).get(forest.name) if forest.layer.format == "ptb" else None
    tag = node.annotations.get(forest.keys.get("pos", "")) or notation.NO_TAG
    return f"{notation.escaped(tag)} {spelt or notation.escaped(node.tok)}"


def _label(forest: Forest, node: Node) -> str:
    if isinstance(node, Terminal):
        return ""
    if forest.layer.format == notation.FORMAT and (node.verbatim or not node.annotations):
        return node.verbatim or ""
    category = forest.category(node) or "X"
    return notation.escaped(
        notation.joined_label(category, forest.function(node), node.annotations)
    )
