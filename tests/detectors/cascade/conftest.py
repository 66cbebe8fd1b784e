import pytest

from annograph_detectors.cascade.pipeline import Cascade
from annograph_detectors.cascade.wordlists import WordLists
from annograph_loader.formats.texts.plain import tokenised


class Annotated:
    """A text after the whole cascade."""

    def __init__(self, text, lists):
        self.cascade = Cascade(lists=lists)
        self.cascade.learn([tokenised(text, "text", "text")])
        self.document = self.cascade.annotate(tokenised(text, "text", "text"))
        self.words = [terminal.tok for terminal in self.document.terminals]
        self.tags = [t.annotations["cascade::cascade_pos"] for t in self.document.terminals]

    def spans(self, name, value=None):
        """`VALUE words` for each node with the annotation; just the words if `value` is given."""
        found = [
            (node.annotations[name], " ".join(self.words[index] for index in node.covered()))
            for node in self.document.nonterminals
            if name in node.annotations
        ]
        if value:
            return [words for own, words in found if own == value]
        return [" ".join(pair) for pair in found]


@pytest.fixture(scope="session")
def annotated():
    built_in = WordLists()
    return lambda text, lists=None: Annotated(text, lists or built_in)
