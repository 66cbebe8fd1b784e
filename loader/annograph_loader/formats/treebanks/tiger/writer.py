"""Documents to TIGER XML. Where a file holds several, each is a subcorpus."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TextIO

from annograph_loader.conventions.trees import (
    ROOT_FUNCTION,
    VIRTUAL_ROOT,
    Forest,
    Tree,
    function_of,
)
from annograph_loader.document.builder import Names
from annograph_loader.document.model import Document, Node, Nonterminal, Terminal, split_key
from annograph_loader.files.xml_output import escaped
from annograph_loader.format import Writing
from annograph_loader.formats.treebanks.tiger.reader import FORMAT, NO_VALUE, node_numbers

_META = ("name", "author", "date", "description", "format", "history")
_NOT_IN_NAME = re.compile("[^A-Za-z0-9_.À-ÖØ-öø-˿Ͱ-ͽͿ-῿぀-퟿-]")


def write(documents: Iterable[Document], out: TextIO, writing: Writing) -> None:
    out.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write(f'<corpus id="{_name(writing.corpus or "corpus")}">\n')
    ids, count, started = Names(), 0, False
    for document in documents:
        forest = Forest(document, writing)
        if not started:
            out.writelines(_head(forest, writing))
            out.write("<body>\n")
        if writing.several and not document.part:
            out.write("</subcorpus>\n" * started + f'<subcorpus name="{escaped(document.name)}">\n')
        started = True
        for tree in forest.trees():
            count += 1
            values = forest.values(tree.sentence) if tree.sentence else {}
            identifier = ids.distinct(_name(values.get("sent_id", f"s{count}")))
            if values.get("sent_id") == identifier:
                del values["sent_id"]
            values.pop("id", None)
            out.write(f'<s id="{identifier}"{_attributes(values)}>\n')
            out.writelines(_graph(forest, tree, identifier))
            out.write("</s>\n")
    out.write("</subcorpus>\n" * (started and writing.several))
    out.write("</body>\n</corpus>\n" if started else "<body/>\n</corpus>\n")


def _head(forest: Forest, writing: Writing) -> Iterator[str]:
    document = forest.document
    yield "<head>\n"
    metadata = {split_key(key, document.layer): v for key, v in document.metadata.items()}
    if not writing.several and (names := [n for n in _META if (forest.name, n) in metadata]):
        yield "  <meta>\n"
        yield from (f"    <{n}>{escaped(metadata[forest.name, n])}</{n}>\n" for n in names)
        yield "  </meta>\n"
    yield "  <annotation>\n"
    inner = {name for tree in forest.trees() for n in tree.nodes for name in forest.values(n)}
    words = dict.fromkeys(["word", *forest.keys])
    for name in dict.fromkeys([*words, "cat", *sorted(inner)]):
        domain = "NT" if name not in words else "FREC" if name in inner else "T"
        yield f'    <feature name="{_name(name)}" domain="{domain}"/>\n'
    yield "    <edgelabel/>\n    <secedgelabel/>\n  </annotation>\n</head>\n"


def _graph(forest: Forest, tree: Tree, sentence: str) -> Iterator[str]:
    members: list[Node] = [*tree.words, *tree.nodes]
    numbers = node_numbers(len(tree.words), len(tree.nodes))
    ids = {node: f"{sentence}_{number}" for node, number in zip(members, numbers, strict=True)}
    children: dict[Node | None, list[Node]] = defaultdict(list)
    for node in sorted(members, key=lambda node: node.left):
        children[forest.parents[node].source if node in forest.parents else None].append(node)
    tops = children[None]
    native = forest.layer.format == FORMAT
    virtual = len(tops) > 1 and not native
    root = ids[max(tops or members, key=lambda n: (isinstance(n, Nonterminal), n.right - n.left))]
    if virtual:
        root = f"{sentence}_{VIRTUAL_ROOT}"
    elif native and tree.sentence and f"{sentence}_{tree.sentence.verbatim}" in ids.values():
        root = f"{sentence}_{tree.sentence.verbatim}"

    def edges(parent: Node | None) -> Iterator[str]:
        for child in children[parent]:
            label = escaped(forest.function(child) or NO_VALUE)
            yield f'        <edge label="{label}" idref="{ids[child]}"/>\n'

    def element(node: Node) -> str:
        values = forest.values(node)
        if isinstance(node, Terminal):
            tag, values = "t", {"word": ""} | dict.fromkeys(forest.keys, NO_VALUE) | values
            values["word"] = node.tok
        else:
            tag, values = "nt", {"cat": (not native and forest.category(node)) or NO_VALUE} | values
        values = {name: v for name, v in values.items() if name not in ("id", ROOT_FUNCTION)}
        inside = "".join(edges(node))
        for edge in forest.secondary.get(node, ()):
            if edge.source in ids:
                label = escaped(function_of(edge) or NO_VALUE)
                inside += f'        <secedge label="{label}" idref="{ids[edge.source]}"/>\n'
        end = f">\n{inside}      </{tag}>\n" if inside else "/>\n"
        return f'      <{tag} id="{ids[node]}"{_attributes(values)}{end}'

    crossing = ' discontinuous="true"' if any(node.gaps for node in tree.nodes) else ""
    yield f'  <graph root="{root}"{crossing}>\n    <terminals>\n'
    yield from map(element, tree.words)
    yield "    </terminals>\n    <nonterminals>\n"
    yield from map(element, tree.nodes)
    if virtual:
        yield f'      <nt id="{root}" cat="{VIRTUAL_ROOT}">\n{"".join(edges(None))}      </nt>\n'
    yield "    </nonterminals>\n  </graph>\n"


def _attributes(values: Mapping[str, str]) -> str:
    named = {_name(name): value for name, value in values.items()}
    return "".join(f' {name}="{escaped(value)}"' for name, value in named.items())


def _name(name: str) -> str:
    name = _NOT_IN_NAME.sub("_", name)
    return name if name[:1].isalpha() and name != "xmlns" else f"_{name}"
