"""Inline XML of any vocabulary: the text is the text, and the elements are spans over it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from annograph_base.errors import InputError
from annograph_loader.conventions.standoff import add_value, completed, leaf_values
from annograph_loader.document.builder import Names
from annograph_loader.document.markup import Markup, mark_sentences, tokens_between
from annograph_loader.document.model import Annotations, Document
from annograph_loader.files import xml
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading

_NO_CORPUS = frozenset(
    {
        *("schema", "grammar", "stylesheet", "transform", "catalog", "project", "plist"),
        *("html", "svg", "RDF", "Ontology", "graphml", "paula", "treebank"),
        *("common_paths", "annotationscheme", "customization", "markables"),
    }
)
_WORDS = frozenset({"w", "pc", "tok", "token", "word"})
_SENTENCES = frozenset({"s", "sentence"})
_HEADERS = frozenset({"teiHeader", "cesHeader", "idsHeader"})
_LINES = frozenset({"ab", "br", "cell", "div", "head", "item", "l", "lb", "li", "p", "u"})
_SPACES = re.compile(r"([ \t\n\r]+)")


@dataclass(slots=True)
class _Span:
    name: str
    annotations: Annotations
    start: int
    end: int = 0
    word: bool = False


class _Text:
    """Running text, with each run of white space as one character and none at the ends."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.length = 0
        self._space = ""

    def add(self, text: str | None) -> None:
        for number, piece in enumerate(_SPACES.split(text or "")):
            if number % 2:
                self._space = self._space or " "
            elif piece:
                self.pieces.append(self._space + piece if self.length else piece)
                self.length += len(self.pieces[-1])
                self._space = ""

    def end_line(self) -> None:
        self._space = "\n"

    def join_word(self) -> None:
        self._space = ""


def sniff(source: Source) -> float:
    root = xml.root_name(source)
    if root is None or root in _NO_CORPUS or "words.dtd" in source.head[:500]:
        return 0
    if root in ("TEI", "TEI.2", "teiCorpus"):
        return 0.9
    return 0.2 if re.search(r">\s*(?:[^<\s]|<!\[CDATA)", source.head) else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    root = xml.parse(source)
    texts = list(root.iter("{*}TEI", "{*}TEI.2")) if xml.local(root.tag) == "teiCorpus" else [root]
    names, found = Names(), False
    for text in texts:
        own = xml.attributes(text).get("id") if len(texts) > 1 else None
        document = Document(names.distinct(own or source.stem), reading.layer)
        if text is not root:
            document.corpus_metadata = _header(root)
        document.metadata = xml.attributes(text) | _header(text)
        document.metadata.pop("schemaLocation", None)
        if _fill(document, text):
            found = True
            yield completed(source, document)
        elif len(texts) > 1:
            reading.warn(f"{source.label}: {document.name} has no text and is left out")
    if not found:
        raise InputError(source.label, None, "this XML file has no text", "Leave the file out.")


def _header(root: xml.Element) -> Annotations:
    headers = (child for child in root if xml.local(child.tag) in _HEADERS)
    return {name: value for header in headers for name, value in leaf_values(header).items()}


def _fill(document: Document, root: xml.Element) -> bool:
    content, spans = _flatten(root)
    words = {(span.start, span.end): span for span in spans if span.word}
    borders = (place for s in spans if s.start < s.end for place in (s.start, s.end))
    tokens = tokens_between(content, borders, list(words))
    if not tokens:
        return False
    document.provisional = 2 * len(words) < len(tokens)
    markup = Markup(document, content, tokens)
    for terminal in document.terminals:
        if word := words.get((terminal.start, terminal.end)):
            terminal.annotations = word.annotations
    sentences = []
    for span in spans:
        if not span.word:
            annotations = {f"{span.name}_{name}": value for name, value in span.annotations.items()}
            node = markup.span(span.start, span.end, {span.name: span.name} | annotations)
            if span.name in _SENTENCES:
                sentences.append(node)
    mark_sentences(sentences)
    return True


def _flatten(root: xml.Element) -> tuple[str, list[_Span]]:
    """The text under the root, and the characters of each element."""
    text = _Text()
    text.add(root.text)
    spans: list[_Span] = []
    opened: list[tuple[_Span, int] | None] = []
    words = 0
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, element in walk:
        if element is root:
            continue
        name = xml.local(element.tag)
        inside_word = element.get("break") == "no"
        if name in _LINES and not inside_word:
            text.end_line()
        if event == "end":
            if top := opened.pop():
                span, words_before = top
                span.end = text.length
                span.word = name in _WORDS and span.start < span.end and words == words_before
                words += span.word
            tail = element.tail or ""
            text.add(tail.lstrip() if inside_word else tail)
        elif name in _HEADERS or _is_variant(element):
            if name not in _HEADERS and opened and opened[-1]:
                add_value(opened[-1][0].annotations, name, " ".join(xml.text_of(element).split()))
            walk.skip_subtree()
            opened.append(None)
        else:
            if inside_word:
                text.join_word()
            spans.append(_Span(name, xml.attributes(element), text.length))
            opened.append((spans[-1], words))
            text.add(element.text)
    content = "".join(text.pieces)
    for span in spans:
        if span.start < span.end and content[span.start] in " \n":
            span.start += 1
    return content, spans


def _is_variant(element: xml.Element) -> bool:
    """Whether it is a reading in a TEI `choice` other than the first, which gives the text."""
    parent = element.getparent()
    is_choice = parent is not None and xml.local(parent.tag) == "choice"
    return is_choice and element.getprevious() is not None


READER = Reader("inline", "inline XML", "inline", sniff, read, tokenised=False)
