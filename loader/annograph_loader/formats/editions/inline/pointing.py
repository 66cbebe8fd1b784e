"""Stand-off annotation: `spanGrp` as spans, and `linkGrp` as edges."""

from collections.abc import Mapping, Sequence

from annograph_loader.conventions.standoff import add_value
from annograph_loader.conventions.tiers import annotation_name
from annograph_loader.document.model import Annotations, Document, Edge, Node, Nonterminal, Terminal
from annograph_loader.files import xml
from annograph_loader.format import Reading
from annograph_loader.formats.editions.inline.flattening import Span
from annograph_loader.formats.editions.inline.speech import pointer

_POINTING = ("id", "from", "to", "target", "corresp", "inst", "type")


class Pointing:
    def __init__(self, document: Document, nodes: Mapping[Span, Node], reading: Reading) -> None:
        self._document, self._reading = document, reading
        self._nodes = {span.element: node for span, node in nodes.items()}
        self._starts = {node: span.start for span, node in nodes.items()}
        self._ids = {
            key: node
            for span, node in nodes.items()
            if (key := xml.attributes(span.element).get("id"))
        }

    def add_spans(self, root: xml.Element) -> None:
        for group in root.iter("{*}spanGrp"):
            for element in group.iter("{*}span"):
                attributes = xml.attributes(element)
                name = annotation_name(group.get("type") or attributes.get("type") or "span")
                tokens = self._tokens(attributes, group)
                if tokens is None:
                    self._reading.left_out(
                        f"the spans of `{name}` that point to nothing in the text"
                    )
                    continue
                node = self._add_span(tokens, _annotations(element, name, attributes), attributes)
                if "id" in attributes:
                    self._ids[attributes["id"]] = node

    def add_links(self, root: xml.Element) -> None:
        for group in root.iter("{*}linkGrp"):
            kind = group.get("type", "")
            roles = group.get("targFunc", "").split()
            syntax = "head" in roles or kind.lower().endswith(("-syn", "dep", "dependency"))
            for link in group.iter("{*}link"):
                targets = (link.get("target") or link.get("targets") or "").split()
                ends = [node for key in targets if (node := self._ids.get(pointer(key)))]
                if len(ends) < max(2, len(targets)):
                    name = kind or "linkGrp"
                    self._reading.left_out(
                        f"the links of `{name}` that point to nothing in the text"
                    )
                else:
                    ends = ends[::-1] if roles[1:] == ["head"] else ends
                    self._add_link("dep" if syntax else annotation_name(kind or "link"), link, ends)

    def _tokens(self, attributes: Annotations, group: xml.Element) -> list[int] | None:
        if "from" not in attributes:
            keys = (attributes.get("target") or attributes.get("corresp") or "").split()
            nodes = [self._ids.get(pointer(key)) for key in keys]
            found = [index for node in nodes if node for index in _covered(node)]
            return found if found and all(nodes) else None
        keys = [pointer(attributes["from"]), pointer(attributes.get("to", attributes["from"]))]
        first, last = (self._ids.get(key) for key in keys)
        if first and last:
            start = first.left if _covered(first) else self._place(first)
            stop = last.right + 1 if _covered(last) else self._place(last)
        elif places := self._in_block(group, keys):
            start, stop = places
        else:
            return None
        texts = [text.first for text in self._document.texts]
        return (
            None
            if any(start < border < stop for border in texts)
            else [*range(start, stop)] or None
        )

    def _place(self, node: Node) -> int:
        """The token that follows an element without text."""
        return node.left + (self._starts.get(node, 0) >= self._document.terminals[node.left].end)

    def _in_block(self, group: xml.Element, keys: Sequence[str]) -> tuple[int, int] | None:
        """Between two points in time, within the utterance that the group belongs to."""
        block = group.getparent()
        node = None if block is None else self._nodes.get(block)
        if block is None or node is None:
            return None
        places = {pointer(block.get("start", "")): node.left}
        places[pointer(block.get("end", ""))] = node.right + 1
        for anchor in block.iter("{*}anchor"):
            if anchor in self._nodes:
                places.setdefault(
                    pointer(anchor.get("synch", "")), self._place(self._nodes[anchor])
                )
        return (places[keys[0]], places[keys[1]]) if all(key in places for key in keys) else None

    def _add_span(
        self, tokens: list[int], annotations: Annotations, attributes: Annotations
    ) -> Node:
        """What is said of one word, by its id, is an annotation of that token."""
        key = pointer(attributes.get("from") or attributes.get("target") or "")
        word = self._ids.get(key)
        if (
            len(tokens) == 1
            and isinstance(word, Terminal)
            and word.annotations.keys().isdisjoint(annotations)
        ):
            word.annotations |= annotations
            return word
        node = Nonterminal(self._document.layer, tokens[0], tokens[0], annotations)
        node.cover(tokens)
        self._document.nonterminals.append(node)
        return node

    def _add_link(self, component: str, link: xml.Element, ends: list[Node]) -> None:
        label = pointer(link.get("ana") or link.get("type") or "")
        if label.startswith("ud-syn:"):
            # An id cannot have the colon of `nmod:poss`.
            label = label.removeprefix("ud-syn:").replace("_", ":")
        source, *targets = ends
        for target in targets:
            if component == "dep" and label:
                target.annotations.setdefault("deprel", label)
            is_root = isinstance(source, Nonterminal) and source.sentence and component == "dep"
            if not is_root and source is not target:
                annotations = {"func": label} if label else {}
                edge = Edge(
                    source, target, self._document.layer, component, annotations=annotations
                )
                self._document.edges.append(edge)


def _covered(node: Node) -> list[int]:
    return node.covered() if isinstance(node, Nonterminal) else [node.index]


def _annotations(element: xml.Element, name: str, attributes: Annotations) -> Annotations:
    text = " ".join((element.text or "").split())
    found = {name: text or pointer(attributes.get("ana", "")) or attributes.get("type", name)}
    found |= {f"{name}_{key}": value for key, value in attributes.items() if key not in _POINTING}
    for feature in element.iter("{*}f"):
        values = (each.get("value") or each.text or "" for each in feature.iter())
        if value := " ".join(" ".join(values).split()):
            add_value(found, annotation_name(feature.get("name", "f")), value)
    return found
