"""What a library's adapter offers."""

from collections.abc import Sequence
from typing import Protocol

from annograph_detectors.taggers.tagging import Tagging

Sentences = Sequence[tuple[list[str], list[bool]]]
"""The words of each, and whether a space follows them."""


class Annotator(Protocol):
    suffixes: list[str]
    finds_names: bool
    language: str | None

    def annotate(self, sentences: Sentences) -> Tagging: ...
