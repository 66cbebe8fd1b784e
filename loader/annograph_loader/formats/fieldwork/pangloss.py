"""Texts and word lists of the Pangloss Collection (Michailovsky et al. 2014)."""

import re
from collections.abc import Iterator

from annograph_base.errors import InputError
from annograph_loader.conventions.interlinear import (
    GLOSS,
    MORPH,
    GlossedWord,
    Morpheme,
    add_sentence,
    segmented,
)
from annograph_loader.conventions.standoff import add_value, completed, leaf_values
from annograph_loader.conventions.tiers import annotation_name, seconds
from annograph_loader.conventions.transcription.utterance import timed
from annograph_loader.document.builder import Builder
from annograph_loader.document.model import Annotations, Document
from annograph_loader.files import xml
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading, one_document


def sniff(source: Source) -> float:
    rooted = xml.root_name(source) in ("TEXT", "WORDLIST")
    return 1 if rooted and re.search(r"<FORM[\s>]", source.head) else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    root = xml.parse(source)
    builder = Builder(source, reading.layer, "")
    metadata = xml.attributes(root) | _lines(root, "form", "translation")
    for header in root.iterfind("HEADER"):
        metadata |= leaf_values(header)
    if media := metadata.pop("SOUNDFILE_href", None):
        metadata["media"] = media
    builder.document.metadata = metadata
    for element in root.iterchildren("S", "W"):
        annotations = _lines(element, "form", "translation") if element.tag == "S" else {}
        words = [word for each in element.iter("W") if (word := _word(each)).form]
        words = words or [GlossedWord(w, bare=False) for w in annotations.get("form", "").split()]
        speaker = {"speaker": element.get("who", "")} if element.get("who") else {}
        add_sentence(
            builder, words, xml.attributes(element) | annotations, speaker | _times(element)
        )
    if not builder.document.terminals:
        raise InputError(source.label, None, "it has no sentences or words", "Leave the file out.")
    yield completed(source, builder.finish())


def _times(element: xml.Element) -> Annotations:
    audio = element.find("AUDIO")
    return {} if audio is None else timed(*(seconds(audio.get(e, "")) for e in ("start", "end")))


def _lines(element: xml.Element, form: str, meaning: str) -> Annotations:
    """The first form and translation have these names, and others their kind or language too."""
    lines: Annotations = {}
    for child in element.iterchildren("FORM", "TRANSL", "NOTE"):
        attributes = xml.attributes(child)
        name = {"FORM": form, "TRANSL": meaning}.get(str(child.tag), "note")
        if name in lines and name != "note":
            name = annotation_name(
                f"{name}_{attributes.get('kindOf') or attributes.get('lang', 2)}"
            )
        if value := " ".join((attributes.get("message") or xml.text_of(child)).split()):
            add_value(lines, name, value)
    return lines


def _word(element: xml.Element) -> GlossedWord:
    annotations = _lines(element, "form", "gls") | xml.attributes(element) | _times(element)
    word = GlossedWord(annotations.pop("form", ""), annotations)
    morphemes = [(each, _lines(each, MORPH, GLOSS)) for each in element.iter("M")]
    for each, lines in morphemes:
        pieces = segmented(lines) if list(lines)[:2] == [MORPH, GLOSS] else [lines]
        word.morphemes += (
            Morpheme(MORPH, piece | xml.attributes(each)) for piece in pieces if piece
        )
    word.form = word.form or "".join(lines.get(MORPH, "") for _, lines in morphemes)
    return word


READER = Reader("pangloss", "Pangloss XML", "pangloss", sniff, read, names=one_document)
