"""How many of a treebank's tokens come out of its `# text` lines.

python -m benchmarks.tokenising [peers]    with `peers`, also NLTK and spaCy, where installed
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from annograph_loader.tokenising.choosing import rules_for
from annograph_loader.tokenising.guessing import Span
from annograph_loader.tokenising.rules import NEUTRAL, Rules
from benchmarks.bench import DATA

TREEBANKS = {
    "de_pud": "deu", "nl_alpino": "nld", "sv_talbanken": "swe", "da_ddt": "dan",
    "fr_sequoia": "fra", "it_postwita": "ita", "ca_ancora": "cat", "pt_bosque": "por",
    "ru_gsd": "rus", "cs_cac": "ces", "pl_lfg": "pol", "fi_tdt": "fin", "tr_imst": "tur",
    "hi_pud": "hin", "zh_gsd": "zho", "en_pud": "eng", "en_lines": "eng",
}  # fmt: skip

Sentence = tuple[str, list[Span]]


def gold(paths: Iterable[Path]) -> Iterator[Sentence]:
    """A multiword token counts by its words if they spell it, as in `don't`, and else as one."""
    for path in paths:
        for block in path.read_text("utf-8").strip().split("\n\n"):
            lines = block.split("\n")
            text = next(x.partition("=")[2].strip() for x in lines if x.startswith("# text ="))
            forms = dict(x.split("\t")[:2] for x in lines if x[:1].isdecimal())
            for number in [x for x in forms if "-" in x]:
                first, last = map(int, number.split("-"))
                words = [str(n) for n in range(first, last + 1)]
                spelt = "".join(forms[word] for word in words) == forms[number]
                for unwritten in [number] if spelt else words:
                    del forms[unwritten]
            yield text, located(text, (form for n, form in forms.items() if "." not in n))


def located(text: str, words: Iterable[str]) -> list[Span]:
    spans, end = [], 0
    for word in words:
        if (start := text.find(word, end)) >= 0:
            spans.append((start, end := start + len(word)))
    return spans


def token_scores(sentences: list[Sentence], split: Callable[[str], list[Span]]) -> str:
    found = [set(split(text)) for text, _ in sentences]
    right = sum(len(own.intersection(s[1])) for own, s in zip(found, sentences, strict=True))
    recall, precision = right / sum(len(s[1]) for s in sentences), right / sum(map(len, found))
    return f"recall {recall:.1%}, precision {precision:.1%}"


def sentence_recall(sentences: list[Sentence], rules: Rules) -> float:
    """Of the sentences with both borders right, when fifty at a time are joined by spaces."""
    right = 0
    for first in range(0, len(sentences), 50):
        texts = [text for text, _ in sentences[first : first + 50]]
        tokens = rules.tokens(whole := " ".join(texts))
        found = {(tokens[s[0]][0], tokens[s[-1]][1]) for s in rules.sentences(whole, tokens)}
        right += len(found.intersection(located(whole, texts)))
    return right / len(sentences)


def report(name: str, sentences: list[Sentence], language: str) -> None:
    rules = rules_for(language, lambda message: None)
    print(
        f"{name}: {token_scores(sentences, rules.tokens)}; "
        f"sentences {sentence_recall(sentences, rules):.1%}; "
        f"without a language: {token_scores(sentences, NEUTRAL.tokens)}"
    )


def peers(sentences: list[Sentence]) -> None:
    import spacy
    from nltk import NLTKWordTokenizer

    nltk, blank = NLTKWordTokenizer(), spacy.blank("en")

    def by_nltk(text: str) -> list[Span]:
        return located(text, ('"' if x in ("``", "''") else x for x in nltk.tokenize(text)))

    print("NLTK:", token_scores(sentences, by_nltk))
    print("spaCy:", token_scores(sentences, lambda x: located(x, (t.text for t in blank(x)))))


if __name__ == "__main__":
    documents = sorted((DATA / "gum" / "dep").glob("*.conllu"))
    report("GUM", list(gold(documents)), "eng")
    report("GUM, every second document", held_out := list(gold(documents[1::2])), "eng")
    for treebank, code in TREEBANKS.items():
        report(treebank, list(gold([DATA / "ud" / f"{treebank}.conllu"])), code)
    if sys.argv[1:] == ["peers"]:
        peers(held_out)
