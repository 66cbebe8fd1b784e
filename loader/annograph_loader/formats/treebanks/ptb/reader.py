"""Penn brackets to documents. A stack takes the place of recursion: trees may be deep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from annograph_base.errors import InputError
from annograph_loader.conventions.trees import ROOT_FUNCTION
from annograph_loader.document.builder import Builder
from annograph_loader.document.coverage import cover_structures
from annograph_loader.document.model import Document, Edge, Node, Nonterminal
from annograph_loader.files.limits import MAX_DEPTH, MAX_SENTENCE
from annograph_loader.files.source import Source
from annograph_loader.format import Reading
from annograph_loader.formats.treebanks.ptb import notation

_ITEM = re.compile(r"[()]|[^() \t\f\v]+")
_PREAMBLE = re.compile(r"(?:\s++|(?:\*x\*|[#%;]|<)[^\n]*+)*+")
"""Notices, comments, and the SGML lines of the Chinese Treebank."""
_TREE_START = re.compile(r"\(\s*[^\s()]*\s*\(\s*[^\s()]*\s*[^\s)]|\([A-Z]\S* [^\s()]+\)\s*(?:\(|$)")
_TOP_LABELS = ("ROOT", "TOP")


@dataclass(slots=True)
class _Bracket:
    label: str | None = None
    children: list["_Bracket | str"] = field(default_factory=list)

    @property
    def word(self) -> str | None:
        only = self.children[0] if len(self.children) == 1 else None
        return only if isinstance(only, str) else None


def sniff(source: Source) -> float:
    preamble = _PREAMBLE.match(source.head)
    return 0.9 if _TREE_START.match(source.head, preamble.end() if preamble else 0) else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    builder = Builder(source, reading.layer, notation.FORMAT)
    builder.layer.columns = ["pos"]
    for line, tree in _trees(source, reading):
        if not any(_is_word(item) for item, _ in _preorder(tree)):
            reading.warn(f"{source.label}, line {line}: a tree has no word.")
            continue
        if builder.full:
            yield builder.next_part()
        _add(builder, tree)
    if builder.document.terminals:
        yield builder.finish()


def _trees(source: Source, reading: Reading) -> Iterator[tuple[int, _Bracket]]:
    def fault(line: int, cause: str) -> InputError:
        return InputError(source.label, line, cause, "Balance the brackets; write ( as -LRB-.")

    stack: list[_Bracket] = []
    start = size = 0
    for number, line in enumerate(source.lines(), 1):
        if not stack and _PREAMBLE.fullmatch(line):
            continue
        if stack and _starts_tree(line, stack[0]):
            reading.broken(fault(start, f"the tree lacks {len(stack)} closing bracket(s)"))
            stack = []
        for match in _ITEM.finditer(line):
            item = match[0]
            size += 1
            if item == "(":
                bracket = _Bracket()
                if stack:
                    stack[-1].label = stack[-1].label or ""
                    stack[-1].children.append(bracket)
                else:
                    start, size = number, 0
                stack.append(bracket)
                if len(stack) > MAX_DEPTH or size > 5 * MAX_SENTENCE:
                    limits = f"{MAX_DEPTH:,} levels or {MAX_SENTENCE:,} words"
                    raise fault(start, f"the tree has more than {limits}")
            elif not stack:
                reading.broken(fault(number, f"{item[:20]!r} is outside any tree"))
                break
            elif item == ")":
                closed = stack.pop()
                if not stack:
                    yield start, closed
            elif stack[-1].label is None:
                stack[-1].label = item
            else:
                stack[-1].children.append(item)
    if stack:
        reading.broken(fault(start, f"the tree lacks {len(stack)} closing bracket(s)"))


def _starts_tree(line: str, top: _Bracket) -> bool:
    """Whether an unindented line opens a top bracket like that of the unfinished tree."""
    items = _ITEM.findall(line[:40]) if line.startswith("(") else []
    if len(items) < 2 or top.label is None:
        return False
    return items[1] == "(" if not top.label else items[1] == top.label in _TOP_LABELS


def _preorder(tree: _Bracket) -> Iterator[tuple[_Bracket | str, _Bracket | None]]:
    """Each bracket and each word without a tag, with the bracket around it."""
    pending: list[tuple[_Bracket | str, _Bracket | None]] = [(tree, None)]
    while pending:
        item, parent = pending.pop()
        yield item, parent
        if isinstance(item, _Bracket) and item.word is None:
            pending += [(child, item) for child in reversed(item.children)]


def _is_word(item: _Bracket | str) -> bool:
    return isinstance(item, str) or (item.word is not None and item.label != notation.TRACE_TAG)


def _add(builder: Builder, tree: _Bracket) -> None:
    document = builder.document
    first = len(document.terminals)
    sentence = builder.span(first, first, {})
    sentence.sentence = True
    only = tree.children[0]
    if not tree.label and len(tree.children) == 1 and isinstance(only, _Bracket):
        tree, sentence.verbatim = only, notation.WRAPPED
    nodes: dict[int, Node] = {}
    edges = []
    for item, parent in _preorder(tree):
        node, function = _node(builder, item)
        nodes[id(item)] = node
        if parent:
            labels = {"func": function} if function else {}
            edges.append(Edge(nodes[id(parent)], node, document.layer, "", True, labels))
        elif function:
            node.annotations[ROOT_FUNCTION] = function
    sentence.right = len(document.terminals) - 1
    parents = {edge.source for edge in edges}
    for node in nodes.values():
        if isinstance(node, Nonterminal) and node.left > sentence.right:
            node.left = node.right = sentence.right
            node.verbatim = node.verbatim if node in parents else notation.AT_END
    cover_structures(edges)
    document.edges += edges


def _node(builder: Builder, item: _Bracket | str) -> tuple[Node, str | None]:
    label, word = ("", item) if isinstance(item, str) else (item.label or "", item.word)
    if word and _is_word(item):
        terminal = builder.word(notation.unescaped(word), {"pos": label} if label else {})
        if notation.escaped(terminal.tok) != word:
            terminal.verbatim = {builder.document.layer: word}
        return terminal, None
    annotations, function = notation.split_label(label)
    anchor = len(builder.document.terminals)
    node = builder.span(anchor, anchor, annotations | ({"trace": word} if word else {}))
    node.empty = True
    if notation.joined_label(annotations.get("cat", ""), function, annotations) != label:
        node.verbatim = label
    return node, function
