"""Punctuation, told from its characters, so that it is the same in every language and tagset."""

import unicodedata
from functools import lru_cache

_READ_ALOUD = frozenset("%‰&§#@")
"""Unicode files these under punctuation, but they stand for words."""
_QUOTES = frozenset("\"'`´“”„‟‘’‚‛«»‹›「」『』")
_HYPHENS = frozenset("-‐‑")


@lru_cache(maxsize=1 << 16)
def is_punctuation(token: str) -> bool:
    return token not in _READ_ALOUD and all(
        character in _QUOTES or unicodedata.category(character).startswith("P")
        for character in token
    )


def is_pause(token: str, joined: bool = False) -> bool:
    """Punctuation that stands between phrases, not in them.

    Quotation marks are no pause, nor is a hyphen that is `joined` to both its neighbours.
    """
    if joined and token in _HYPHENS:
        return False
    return is_punctuation(token) and not _QUOTES.issuperset(token)
