"""Plain text. It is kept exactly; its tokens and sentences are guesses."""

from collections.abc import Iterator

from loader.format import Reader, Reading
from loader.model import PART_SIZE, Document, Layer, Nonterminal, Terminal, Text
from loader.source import Source
from loader.tokens import guess_sentences, guess_tokens

_PART_LENGTH = 6 * PART_SIZE


def sniff(source: Source) -> float:
    head = source.head.lstrip()
    return 0.1 if any(map(str.isalnum, head)) and not head.startswith("<?xml") else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    for part, content in enumerate(_parts(source.text())):
        tokens = guess_tokens(content)
        yield Document(
            source.stem,
            reading.layer,
            texts=[Text(content)],
            terminals=[Terminal(i, content[a:b], a, b) for i, (a, b) in enumerate(tokens)],
            nonterminals=[
                Nonterminal(reading.layer, sentence[0], sentence[-1], sentence=True)
                for sentence in guess_sentences(content, tokens)
            ],
            layers={reading.layer: Layer(READER.name)},
            part=part,
            provisional=True,
        )


def _parts(text: str) -> Iterator[str]:
    """The text in stretches that end where a sentence is likeliest to."""
    start, last = 0, len(text.rstrip())
    while last - start > 2 * _PART_LENGTH:
        window = start + _PART_LENGTH, start + 2 * _PART_LENGTH - 1
        borders = ("\n\n", ".\n", ". ", "\n", "。", " ")
        ends = (at + len(border) for border in borders if (at := text.find(border, *window)) >= 0)
        end = next(ends, window[1])
        yield text[start:end]
        start = end
    yield text[start:]


READER = Reader("text", "plain text", "text", sniff, read, tokenised=False)
