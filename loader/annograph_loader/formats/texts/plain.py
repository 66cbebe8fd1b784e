"""Plain text. It is kept exactly; its tokens and sentences are guesses."""

from collections.abc import Iterator

from annograph_loader.document.model import PART_SIZE, Document, Layer, Nonterminal, Terminal, Text
from annograph_loader.document.parts import SEPARATOR
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading
from annograph_loader.tokenising.guessing import guess_sentences, guess_tokens

_PART_LENGTH = 6 * PART_SIZE


def sniff(source: Source) -> float:
    markup = source.head.lstrip()[:9].lower().startswith(("<?xml", "<!doctype", "<html"))
    return 0.1 if any(map(str.isalnum, source.head)) and not markup else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    for part, content in enumerate(_parts(source.text())):
        document = tokenised(content, source.stem, reading.layer)
        document.part = part
        yield document


def tokenised(content: str, name: str, layer: str) -> Document:
    tokens = guess_tokens(content)
    return Document(
        name,
        layer,
        texts=[Text(content)],
        terminals=[Terminal(i, content[a:b], a, b) for i, (a, b) in enumerate(tokens)],
        nonterminals=[
            Nonterminal(layer, sentence[0], sentence[-1], sentence=True)
            for sentence in guess_sentences(content, tokens)
        ],
        layers={layer: Layer(READER.name)},
        provisional=True,
    )


def _parts(text: str) -> Iterator[str]:
    """The text, cut at line ends, and where possible at those that end a sentence."""
    start, last = 0, len(text.rstrip())
    while last - start > 2 * _PART_LENGTH:
        earliest, latest = start + _PART_LENGTH, start + 2 * _PART_LENGTH
        for before, stop in ((SEPARATOR, latest), (".", latest), ("", last)):
            if (at := text.find(before + SEPARATOR, earliest, stop)) >= 0:
                yield text[start : at + len(before)]
                start = at + len(before + SEPARATOR)
                break
        else:
            break
    yield text[start:]


READER = Reader("text", "plain text", "text", sniff, read, tokenised=False)
