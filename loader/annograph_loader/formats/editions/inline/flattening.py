"""The reading text of an element, and the characters of each element in it."""

import re
from dataclasses import dataclass, field

from lxml import etree

from annograph_loader.conventions.standoff import add_value
from annograph_loader.document.model import Annotations
from annograph_loader.files import xml
from annograph_loader.formats.editions.inline import vocabulary as names
from annograph_loader.formats.editions.inline.running_text import Habits, RunningText

_FORMS = ("word", "form", "orth")
_NOT_LETTERS = re.compile(r"word|line|page|para|span|leaf|column|lacuna")
_SPACED_WORDS = 0.1
"""The share of words with a space after them, below which the file has left all spaces out."""


@dataclass(slots=True, eq=False)
class Span:
    element: xml.Element
    name: str
    annotations: Annotations
    start: int
    end: int = 0
    word: bool = False
    """It is a token."""
    over: "Span | None" = None
    """What it covers, if it has no text of its own: a variant does its lemma."""
    unread: bool = False


@dataclass
class Flat:
    content: str = ""
    spans: list[Span] = field(default_factory=list)
    gaps: list[int] = field(default_factory=list)
    notes: list[tuple[xml.Element, int]] = field(default_factory=list)
    """Each with its place in the text."""
    passed: dict[str, None] = field(default_factory=dict)
    """The names of the elements whose content is stored nowhere."""


def habits(root: xml.Element) -> Habits:
    breaks = list(root.iter("{*}lb"))
    if not breaks and next(root.iter("{*}pb", "{*}cb"), None) is None:
        return Habits()
    words = set(
        re.findall(r"[^\W\d_]+(?:-[^\W\d_]+)*", " ".join(map(str, root.itertext())).lower())
    )
    bare = sum(map(_is_bare, breaks))
    explicit = any(each.get("break") == "no" for each in breaks)
    return Habits(words, explicit or (bare > 2 and 2 * bare > len(breaks)))


def _is_bare(element: xml.Element) -> bool:
    previous, parent = element.getprevious(), element.getparent()
    before = previous.tail if previous is not None else parent.text if parent is not None else ""
    return bool((before or "")[-1:].strip() and (element.tail or "")[:1].strip())


class Flattener:
    def __init__(self, root: xml.Element, tei: bool, habits: Habits) -> None:
        self._tei, self._text, self._flat = tei, RunningText(habits), Flat()
        self._lines = names.TEI_LINES if tei else names.LINES
        words = list(root.iter(*(f"{{*}}{name}" for name in names.WORDS)))
        spaced = sum(
            bool(re.search(r"\s", (w.text or "")[-1:] + (w.tail or "")[:1])) for w in words
        )
        self._tokenised = bool(words)
        blanks = any(not (each.text or "x").strip() for each in root.iter("{*}c", "{*}S"))
        self._unspaced = spaced <= _SPACED_WORDS * len(words) and not blanks
        self._open: list[Span | None] = []
        self._latest_word: Span | None = None
        self._in_words = 0

    def add(self, root: xml.Element, itself: bool = False) -> None:
        """Add what is in the element and, if `itself`, a span for it on a line of its own."""
        if itself:
            self._text.end_line()
            self._flat.spans.append(span := self._span(root))
        self._text.add(root.text)
        walk = etree.iterwalk(root, events=("start", "end"))
        for event, element in walk:
            if element is root:
                continue
            if event == "end":
                self._end(element)
            elif not self._start(element):
                walk.skip_subtree()
        if itself:
            span.end = self._text.length

    def finish(self) -> Flat:
        flat, shortened = self._flat, set(self._text.shortened)
        flat.content, flat.gaps = "".join(self._text.pieces), self._text.gaps
        for span in flat.spans:
            if span.name in names.BREAKS and span.start in shortened:
                span.start = span.end = span.start - 1
                span.annotations["hyphen"] = "yes"
            span.end = min(span.end, len(flat.content))
            if span.start < span.end and flat.content[span.start] in " \n":
                span.start += 1
            span.word &= span.start < span.end
        return flat

    def _span(self, element: xml.Element) -> Span:
        here = self._text.length
        return Span(element, xml.local(element.tag), xml.attributes(element), here, here)

    def _start(self, element: xml.Element) -> bool:
        """Returns whether what it holds is text."""
        span = self._span(element)
        name, around = span.name, self._open[-1] if self._open else None
        self._open.append(None)
        if name in names.HEADERS or (self._tei and name in names.STANDOFF):
            return False
        if self._tei and name == "note":
            self._flat.notes.append((element, self._text.length))
            return False
        if self._tei and (name in names.DATA or _is_beside_the_text(element, name)):
            self._pass(element)
            return False
        self._flat.spans.append(span)
        if around and around.name in names.ALTERNATIVES and not _is_read(element, around):
            self._add_variant(span, around)
            return False
        if self._tei and name in names.UNREAD:
            self._add_unread(span)
            return False
        self._open[-1] = span
        if self._is_word(span):
            return self._start_word(span)
        if name in self._lines and element.get("break") != "no":
            self._text.end_line()
        elif name in names.BREAKS:
            self._text.page_or_line(name, element.get("break"))
        elif name == "space":
            self._text.space()
        self._add_text(element.text, span)
        return True

    def _end(self, element: xml.Element) -> None:
        if span := self._open.pop():
            span.end = self._text.length
            if span.word:
                self._end_word(span)
            elif span.name in self._lines and element.get("break") != "no":
                self._text.end_line()
        self._add_text(element.tail, self._open[-1] if self._open else None)

    def _add_text(self, text: str | None, around: Span | None) -> None:
        layout = around and (around.name in names.ALTERNATIVES or self._in_words)
        if text and layout and not text.strip() and ("\n" in text or not self._in_words):
            return
        self._text.add(text)

    def _is_word(self, span: Span) -> bool:
        if span.name == "c":
            return (
                self._tokenised and not self._in_words and bool((span.element.text or "").strip())
            )
        if span.name == "mw":
            return not len(span.element)
        return span.name in names.WORDS or (self._tei and span.name == "t")

    def _start_word(self, span: Span) -> bool:
        element = span.element
        form = next((child for child in element if xml.local(child.tag) in _FORMS[1:]), None)
        text = element.text if form is None else xml.text_of(form)
        if not xml.text_of(element).strip() and not self._in_words:
            key = next((key for key in _FORMS if key in span.annotations), "")
            text = span.annotations.pop(key, text)
        if element.get("join") in ("left", "both"):
            self._text.join()
        elif (self._unspaced or text != element.text) and (text or "a").strip()[:1] not in ".,;:?!":
            self._text.space()
        span.word = True
        self._in_words += 1
        self._add_text(text, span)
        for leaf in element.iterdescendants() if form is not None else ():
            if leaf is not form and not len(leaf) and (leaf.text or "").strip():
                add_value(span.annotations, xml.local(leaf.tag), (leaf.text or "").strip())
        return form is None

    def _end_word(self, span: Span) -> None:
        """Of words inside each other, the innermost that have text are the tokens."""
        self._in_words -= 1
        latest = self._latest_word
        if span.start == span.end:
            span.over = next((each for each in reversed(self._open) if each and each.word), None)
        elif latest and latest.start >= span.start:
            span.word = False
        else:
            self._latest_word = span
        if span.element.get("join") in ("right", "both"):
            self._text.join()

    def _add_variant(self, span: Span, around: Span) -> None:
        span.over, span.unread = around, True
        if text := _words_of(span.element):
            span.annotations["text"] = text
            add_value(around.annotations, span.name, text)

    def _add_unread(self, span: Span) -> None:
        span.unread = True
        if text := _words_of(span.element):
            span.annotations["desc" if span.name in names.EVENTS | {"gap"} else "text"] = text
        extent = f"{span.annotations.get('extent', '')} {span.annotations.get('unit', '')}"
        if span.name == "gap" and not _NOT_LETTERS.search(extent):
            self._text.gap()
        elif span.name == "gap" or (span.name in names.EVENTS and not self._in_words):
            self._text.space()

    def _pass(self, element: xml.Element) -> None:
        name = xml.local(element.tag)
        for part in element if name == "standOff" else [element]:
            if xml.local(part.tag) not in (*names.STANDOFF, "listAnnotation"):
                self._flat.passed[xml.local(part.tag)] = None


def _is_beside_the_text(element: xml.Element, name: str) -> bool:
    """An id, say, or a transcription of the pages beside the edited text."""
    parent = element.getparent()
    if parent is None or name == "text" or xml.local(parent.tag) not in names.DOCUMENTS:
        return False
    return name not in names.DOCUMENTS and parent.find("{*}text") is not None


def _is_read(element: xml.Element, around: Span) -> bool:
    """The lemma of an apparatus, what a substitution adds, and otherwise the first reading."""
    if around.name == "subst":
        return xml.local(element.tag) != "del"
    if around.name == "choice":
        return element.getprevious() is None
    first = (next(around.element.iter(f"{{*}}{name}"), None) for name in ("lem", "rdg"))
    reading = next((each for each in first if each is not None), None)
    return reading is not None and (element is reading or element in reading.iterancestors())


def _words_of(element: xml.Element) -> str:
    return " ".join(xml.text_of(element).split())
