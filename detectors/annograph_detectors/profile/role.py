"""Whether a column holds text, tags or something else, from its values alone."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

Role = Literal["text", "tags", "other"]

COMMONEST = 1000
"""How many of a column's values are looked at."""

LARGEST_TAGSET = 10_000

_PLACEHOLDER = re.compile(r"[-_*|. ]*[-_*][-_*|. ]*|\s*")
_NUMBER = re.compile(r"[\W_]*\d[\d\W_]*(?:[eE][-+]?\d+)?")
_ADDRESS = re.compile(r"\w+://|www\.|\S+@\S+\.\w+$")
_PUNCTUATION = re.compile(r"[.,;:!?\"“”„«»،۔।。，、]")
_ITEM = re.compile(r"\w=\w|\w\|\w| \|\| ")


@dataclass(frozen=True)
class Values:
    commonest: Mapping[str, int]
    distinct: int
    """How many there are in all."""
    complete: bool = True
    """If not, there are too many to count."""


def is_placeholder(value: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(value))


def role_of(values: Values, words: Collection[str] | None) -> Role:
    """The role of a column, unless a known tagset turns out to fit it.

    `words` are the corpus's commonest tokens in lower case, or None for the tokens' own column.
    """
    counts = {v: n for v, n in values.commonest.items() if not is_placeholder(v)}
    if not counts or _counts_things(counts):
        return "other"
    if words is None:
        masked = sum(values.commonest.values()) > 20 * sum(counts.values())
        return "other" if masked else "text"
    lettered = [value for value in counts if any(map(str.isalpha, value))]
    if lettered and _is_text(lettered, counts, values, words):
        return "text"
    closed = values.complete and values.distinct <= LARGEST_TAGSET
    repeats = sum(counts.values()) >= 1.2 * len(counts) or len(counts) <= 30
    return "tags" if closed and repeats else "other"


def _share(values: Collection[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(value)) for value in values) / len(values)


def _counts_things(counts: Mapping[str, int]) -> bool:
    """Numbers, addresses, and ids or references such as `s12_3` and `4:nsubj`."""
    numeric = sum(n for v, n in counts.items() if _NUMBER.fullmatch(v) or _ADDRESS.match(v))
    if numeric >= 0.8 * sum(counts.values()):
        return True
    numbered = [v for v in counts if re.search(r"\d", v) and v.count(" ") < 3]
    if len(numbered) < 0.8 * len(counts):
        return False
    # Tags have digits too (`Ncms1`, `VMIP3S0`), but few, and they do not count on past 9.
    numbers = sorted({int(n) for value in numbered for n in re.findall(r"\d{1,12}", value)})
    steps = sum(b - a == 1 for a, b in pairwise(numbers) if 9 <= a < 100)
    shapes = {re.sub(r"\d+", "0", value) for value in numbered}
    unique = max(counts.values()) == 1 and len(shapes) * 2 <= len(numbered)
    return unique or steps >= 5 or len(numbers) >= 100


def _is_text(
    lettered: list[str], counts: Mapping[str, int], values: Values, words: Collection[str]
) -> bool:
    if _share(lettered, _is_phrase) >= 0.3:
        return True
    # Lemmas, normalised spellings and the like are largely the tokens again. Tags such as `case`
    # or `person` are words too, but hardly the commonest ones.
    long = [value for value in lettered[:100] if len(value) > 1 or not value.isascii()]
    is_flag = len(counts) <= 3 < sum(counts.values()) / len(counts)  # Yes and No
    if long and not is_flag and _share(long, lambda value: value.lower() in words) >= 0.6:
        return True
    if len(lettered) < 3 or _share(lettered, _is_word) < 0.7:
        return False
    if not values.complete or values.distinct > LARGEST_TAGSET:
        return True
    foreign = _share(lettered, lambda value: not value.isascii())
    punctuated = any(_PUNCTUATION.fullmatch(value) for value in counts)
    lower = _share(lettered, lambda value: not value[0].isupper())
    # A tagset is closed: few of its tokens have a value that occurs just once. Where it is large,
    # its tags are built of a few letters for the word class and others for the features.
    once = sum(count == 1 for count in counts.values()) / sum(counts.values())
    starts = len({value[:2].lower() for value in lettered})
    is_open = once >= 0.05 or values.distinct > COMMONEST
    if lower >= 0.5 and (punctuated or once >= 0.2):
        return True
    return starts >= 100 or (is_open and (starts >= 0.5 * len(lettered) >= 15 or foreign >= 0.5))


def _is_word(value: str) -> bool:
    """Unlike `NN`, `VVfin`, `n-s---fa-`, `ncn+jco` and `sg3`."""
    if not value.isascii():
        return not _ITEM.search(value) and not re.search(r"\w\+[A-Za-z]", value)
    return bool(re.fullmatch(r"[-']?[A-Za-z][a-z]*(?:['-][A-Za-z]?[a-z]+)?[-'.]?", value))


def _is_phrase(value: str) -> bool:
    """Running text, unlike `NN Neut Gen Sg` and `Noun CommonNoun`."""
    if _ITEM.search(value):
        return False
    items = value.split()
    plain = sum(item[0].isalpha() and not item[0].isupper() for item in items)
    unspaced = len(value) >= 12 and all(ord(letter) >= 0x0E00 for letter in value[:12])
    return (len(items) >= 3 and plain >= len(items) / 3) or unspaced
