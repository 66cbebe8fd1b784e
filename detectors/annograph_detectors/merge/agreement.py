"""Case, number and gender agree within a noun phrase (extension ii of Chiarcos 2010).

The reading that suits all words of a phrase best becomes one more voice in the vote on each.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from annograph_cypher.library import query
from annograph_cypher.matching.catalogue import Corpus
from annograph_detectors.merge.descriptions import (
    CERTAIN,
    Descriptions,
    Flags,
    Floats,
    Integers,
    any_in_row,
)
from annograph_detectors.merge.poll import Voice, distinct
from annograph_detectors.profile.concepts import values_under
from annograph_graphstore.store import Store
from annograph_graphstore.windows import windows

_AGREEING = ("hasCase", "hasNumber", "hasGender")
_MODIFIERS = ("Determiner", "Adjective")
# A possessive or "whose" may show its owner's features instead.
_NO_MODIFIERS = ("PredicativeAdjective", "PossessivePronoun", "RelativeDeterminer")
_WINDOW = 250_000
_NONE = -1


@dataclass(frozen=True)
class Syntax:
    """What is known of each token's place; tokens are numbered in their order."""

    positions: Integers
    phrases: Integers
    """Its smallest noun or prepositional phrase, or -1."""
    heads: Integers
    """The token that it depends on, or -1."""

    def followed_by(self, other: "Syntax") -> "Syntax":
        def moved(numbers: Integers, by: int) -> Integers:
            return np.where(numbers == _NONE, _NONE, numbers + by)

        return Syntax(
            np.concatenate([self.positions, other.positions]),
            np.concatenate([self.phrases, moved(other.phrases, self.phrases.max() + 1)]),
            np.concatenate([self.heads, moved(other.heads, len(self.heads))]),
        )


def read_syntax(store: Store, corpus: Corpus, positions: Integers) -> Syntax:
    """From the first layer that has noun phrases, and the first that has dependencies."""

    def pairs(name: str, **parameters: object) -> list[list[int]]:
        found = [
            pair
            for left, right in windows(store, corpus.left, corpus.right, _WINDOW)
            for pair in store.read(query(name), left=left, right=right, **parameters)[0]["pairs"]
        ]
        return sorted(np.searchsorted(positions, found).tolist())

    phrases, heads = np.full((2, len(positions)), _NONE)
    trees = {component.layer for component in corpus.components if component.dominance}
    categories = [
        column
        for column in corpus.columns
        if column.target == "nonterminal" and column.complete and column.longest > 1
    ]
    categories.sort(key=lambda column: column.layer not in trees)
    nominal = values_under(store, corpus, "NounHeadedPhrase", categories) if categories else []
    if nominal := [tagged for tagged in nominal if max(tagged.concepts.values()) >= CERTAIN]:
        column = nominal[0].column
        values = [tagged.value for tagged in nominal if tagged.column == column]
        spans = pairs("merge/phrases", layer=column.layer, key=column.key, values=values)
        for number, (first, last) in enumerate(sorted(spans, key=lambda span: span[0] - span[1])):
            phrases[first : last + 1] = number
    if layers := [
        component.layer for component in corpus.components if component.relation == "DEP"
    ]:
        for dependent, head in pairs("merge/heads", layer=layers[0]):
            heads[dependent] = head
    return Syntax(positions, phrases, heads)


def nouns_agreed_with(
    syntax: Syntax, classes: Flags, class_of: Integers, descriptions: Descriptions
) -> Integers:
    """For each determiner and adjective its noun, and for that noun itself; -1 for other tokens.

    Dependencies decide where there are any; else the next noun of the same phrase; and outside
    phrases, the noun that ends an unbroken row of determiners and adjectives.
    """

    def having(*names: str) -> Flags:
        return any_in_row(classes[:, descriptions.named(*names)])[class_of]

    noun = having("Noun")
    modifier = having(*_MODIFIERS) & ~having(*_NO_MODIFIERS) & ~noun
    goes_on = np.r_[False, modifier[:-1] & (np.diff(syntax.positions) == 1)] & ~having("Article")
    nouns = _next_noun(np.cumsum(~goes_on), noun)
    nouns = np.where(syntax.phrases != _NONE, _next_noun(syntax.phrases, noun), nouns)
    nouns = np.where(syntax.heads != _NONE, syntax.heads, nouns)
    nouns = np.where(modifier & (nouns != _NONE) & noun[nouns], nouns, _NONE)
    modified = nouns[nouns != _NONE]
    nouns[modified] = modified
    return nouns


def _next_noun(groups: Integers, noun: Flags) -> Integers:
    order = np.argsort(groups, kind="stable")
    last = len(order) - 1
    ahead = np.minimum.accumulate(np.where(noun[order], np.arange(len(order)), last)[::-1])[::-1]
    nouns = np.empty_like(order)
    nouns[order] = order[ahead]
    return np.where(noun[nouns] & (groups[nouns] == groups), nouns, _NONE)


def phrase_voice(
    voices: Sequence[Voice],
    weights: Floats,
    rows: Integers,
    nouns: Integers,
    descriptions: Descriptions,
) -> Voice:
    """For each token, the readings of its phrase that the tools object to least."""
    heard = np.any([voice.supports.any(axis=0) for voice in voices], axis=0)
    values = [np.flatnonzero(heard & (descriptions.properties == name)) for name in _AGREEING]
    combinations = product(*(own for own in values if len(own)))
    readings = np.array([descriptions.entails[list(own)].any(axis=0) for own in combinations])
    agreeing = any_in_row(readings.T)

    objections = np.zeros((len(voices[0].choices), len(readings)))
    given = np.zeros((len(objections), agreeing.sum()), dtype=bool)
    for voice, weight in zip(voices, weights, strict=True):
        fewest = [
            ((descriptions.answered(options) & (options == 0)) @ readings.T.astype(float)).min(0)
            for options in voice.alternatives
        ]
        objections += weight * np.array(fewest)[voice.choices]
        given |= descriptions.answered(voice.supports)[:, agreeing][voice.choices]

    members = np.flatnonzero(nouns != _NONE)
    members = members[np.argsort(nouns[members], kind="stable")]
    _, starts, phrase_of = np.unique(nouns[members], return_index=True, return_inverse=True)
    totals = np.add.reduceat(objections[rows[members]], starts)
    best = totals <= totals.min(axis=1, keepdims=True) + 1e-9
    known = np.logical_or.reduceat(given[rows[members]], starts)
    kinds, kind_of = distinct(np.hstack([best, known]))

    alternatives = [np.zeros((1, len(descriptions)))]
    for kind in kinds:
        said = agreeing.copy()
        said[agreeing] = kind[len(readings) :]
        alternatives.append(distinct(readings[kind[: len(readings)]] & said)[0].astype(float))
    choices = np.zeros(len(rows), dtype=np.int64)
    choices[members] = kind_of[phrase_of] + 1
    return Voice(alternatives, choices, agreeing)
