"""Names for the layers of files that would otherwise share one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, count
from typing import NamedTuple

from loader.errors import InputError
from loader.grouping import Group
from loader.inputs import Input
from loader.model import Annotations, Document, qualified, split_key
from loader.pieces import Piece


class _Trait(NamedTuple):
    """What may tell a file of some format from another one."""

    format: str
    kind: str
    value: str


def name_layers(groups: Sequence[Group], wanted: str | None) -> None:
    """Set `Piece.renamed`. Files with the same trait get the same name, in whatever document."""
    marked: defaultdict[_Trait, set[str]] = defaultdict(set)
    for found in groups:
        for first, second in combinations(found.members, 2):
            for name in first.layers.keys() & second.layers.keys():
                for trait in _telling(first, second, name, wanted):
                    marked[trait].add(name)
    for found in groups if marked else ():
        used = set(found.stored.layers if found.stored else ())
        for piece in found.pieces:
            assert piece.origin
            traits = [trait for trait in _traits(piece.origin, wanted) if trait in marked]
            for name in piece.layers:
                steps = [trait.value for trait in traits if name in marked[trait]]
                if not steps or wanted or name != piece.origin.reader.layer:
                    steps.insert(0, name)
                new = _unused(_identifier("_".join(steps)) if steps != [name] else name, used)
                used.add(new)
                if new != name:
                    piece.renamed[name] = new


def _traits(origin: Input, wanted: str | None) -> list[_Trait]:
    form = origin.reader.name
    folders = [(f"folder {n}", folder.name) for n, folder in enumerate(origin.file.path.parents)]
    traits = [("format", form), ("wanted", wanted or ""), *folders, *_name_traits(origin.name)]
    return [_Trait(form, kind, value) for kind, value in traits]


def _name_traits(file: str) -> list[tuple[str, str]]:
    stem, *suffixes = file.split(".")
    return [("suffix", "_".join(suffixes[:-1] or suffixes)), ("stem", stem)]


def _telling(first: Piece, second: Piece, name: str, wanted: str | None) -> Iterable[_Trait]:
    """The traits to name two pieces' layers after. Of two formats, the first keeps its name."""
    assert second.origin
    layer, traits = first.layers[name], _traits(second.origin, wanted)
    if not first.origin and name == wanted:
        cause = f"{second.name} has a layer {name} already, from {layer.file or 'a command'}"
        remedy = f"Pass --replace --layer {name} to replace it, or choose another name."
        raise InputError(second.origin.file.label, None, cause, remedy)
    if not first.origin and wanted:
        return traits[1:2]
    if layer.format != second.layers[name].format:
        return traits[:1]
    if first.origin:
        pairs = zip(_traits(first.origin, wanted)[:-2], traits[:-2], strict=False)
        names = zip(_traits(first.origin, wanted)[-2:], traits[-2:], strict=True)
        return next((pair for pair in (*pairs, *names) if pair[0] != pair[1]), traits[:1])
    return [trait for trait in traits[-2:] if trait[1:] not in _name_traits(layer.file)][
        :1
    ] or traits[2:3]


def _identifier(name: str) -> str:
    """So that a query can name the layer."""
    name = re.sub(r"[^\w-]+", "_", name).strip("_")
    return name if name[:1].isalpha() and name != "tok" else f"layer_{name}"


def _unused(name: str, used: set[str]) -> str:
    numbered = (f"{name}_{number}" for number in count(2))
    return name if name not in used else next(new for new in numbered if new not in used)


def rename_layers(document: Document, names: dict[str, str]) -> Document:
    if not names:
        return document

    def renamed(annotations: Annotations) -> Annotations:
        split = ((split_key(key, ""), value) for key, value in annotations.items())
        return {qualified(names.get(space, space), name): value for (space, name), value in split}

    document.layer = names.get(document.layer, document.layer)
    document.layers = {names.get(name, name): layer for name, layer in document.layers.items()}
    document.metadata = renamed(document.metadata)
    for terminal in document.terminals:
        terminal.annotations = renamed(terminal.annotations)
        if terminal.verbatim:
            terminal.verbatim = {names.get(name, name): v for name, v in terminal.verbatim.items()}
    for node in document.nonterminals:
        node.layer = names.get(node.layer, node.layer)
    for edge in document.edges:
        edge.layer = names.get(edge.layer, edge.layer)
    return document
