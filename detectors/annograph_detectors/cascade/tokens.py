"""Tokens from German text. An abbreviation or an ordinal keeps its full stop."""

import re
from collections.abc import Iterator

from annograph_detectors.cascade import lexicon
from annograph_detectors.cascade.wordlists import WordLists

_LETTER = r"[^\W\d_]"
_PART = r"[\w\u0300-\u036f\u00ad]+"
_TOKEN = re.compile(
    rf"""
      (?:https?://|www\.)[^\s<>"“”«»]*[\w/]
    | [\w.+-]{{1,64}}@[\w-]+(?:\.[\w-]+)+
    | (?:{_LETTER}\.){{2,}}(?:-{_PART})*                      # z.B.
    | (?:{_LETTER}{{1,5}}\.-)+{_PART}(?:-{_PART})*            # Dipl.-Ing, St.-Anna-Kirche
    | \d{{1,2}}\.\d{{1,2}}\.(?:\d{{4}}|\d\d)?(?!\d)           # 3.10.1990
    | (?<=\w)['’](?:s|n|ne|nen|m)\b                           # geht's
    | (?:(?<=[\s/])-(?=[a-zäöü]))?                            # Drogenhandel und -konsum
      {_PART}(?:(?:[-‑/&]|(?<=\d)[.,:](?=\d)|['’](?!(?:s|n|ne|nen|m)\b)
                |\.(?=(?:de|com|org|net|ch|at)\b)){_PART})*
      (?:-(?=[\s,/)]))?                                       # Finanz- und
    | \.{{2,}} | [!?]+ | -{{2,}} | `` | '' | \S
    """,
    re.VERBOSE,
)
_NEXT_WORD = re.compile(r"\s*(\w+|\S)")
_ROMAN = re.compile(r"[IVX]{1,5}")
_NO_VOWEL = re.compile(r"[B-DF-HJ-NP-TV-Z]?[b-df-hj-np-tv-xz]+")
_UNITS = frozenset(("m", "g", "l", "t", "h", "km", "cm", "mm", "kg", "mg", "ml", "qm"))
_BEFORE_ORDINALS = ("ART", "APPRART", "PPOSAT", "PDAT", "PIAT")
_INVISIBLE = frozenset("\u200b\u200c\u200d\u2060\ufeff")


def tokenise(text: str, lists: WordLists) -> Iterator[tuple[int, int]]:
    """The start and end of each token."""
    position, before = 0, ""
    while match := _TOKEN.search(text, position):
        start, position = match.span()
        word = match.group()
        if text.startswith(".", position) and not text.startswith("..", position):
            following = _NEXT_WORD.match(text, position + 1)
            line_start = start == 0 or text[start - 1] == "\n"
            if _keeps_stop(before, word, following[1] if following else "", line_start, lists):
                position += 1
        if word not in _INVISIBLE:
            before = word
            yield start, position


def abbreviation(word: str, lists: WordLists) -> bool:
    """Whether a word, given without its full stop, is an abbreviation or an initial."""
    known = lists["abbreviations"]
    last = word.rpartition("-")[2]
    if f"{word}." in known or f"{last}." in known:
        return True
    if len(word) > 2 and f"{word.lower()}." in known and not lexicon.frequent(word):
        return True
    if word in _UNITS:
        return False
    return (len(word) == 1 and word.isalpha()) or word.endswith("str") or _vowelless(word)


def opens_sentence(word: str) -> bool:
    """The word has a capital that it would not have inside a sentence."""
    return (
        word[:1].isupper()
        and not (word.isupper() and len(word) > 1)
        and len(word) > 1
        and lexicon.frequent(word)
        and not lexicon.best_tag(word).startswith(("N", "FM", "XY", "ADJA", "VVINF", "TRUNC"))
    )


def ordinal(before: str, number: str, after: str, lists: WordLists) -> bool:
    """Whether the full stop between a number and the word after it marks an ordinal."""
    if _ROMAN.fullmatch(number):
        return before[:1].isupper() or not opens_sentence(after)
    if not (number.isdecimal() and len(number) <= 3):
        return False
    if after in lists["months"] or after[:1].islower() or after in ",;/-–)":
        return bool(after)
    determined = bool(before) and lexicon.best_tag(before) in _BEFORE_ORDINALS
    return (determined or before in ("und", "bis", "oder")) and not opens_sentence(after)


def _keeps_stop(before: str, word: str, after: str, line_start: bool, lists: WordLists) -> bool:
    numbered_item = line_start and word.isdecimal() and len(word) <= 2
    return numbered_item or ordinal(before, word, after, lists) or abbreviation(word, lists)


def _vowelless(word: str) -> bool:
    return _NO_VOWEL.fullmatch(word) is not None
