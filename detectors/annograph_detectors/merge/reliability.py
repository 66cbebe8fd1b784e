"""How much each tool should weigh, judged without gold.

Agreement alone cannot tell one good tool from several weak ones that share their errors. So a
second sign counts: a weak tool wavers between tags for one and the same word.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from annograph_detectors.merge.descriptions import Flags, Floats, Integers, any_in_row
from annograph_detectors.merge.poll import ABSTAINS, Poll, Voice, distinct

# Until a corpus shows otherwise, each tool is taken to be like any other: as if on this many
# descriptions, or words, it had been seen to differ, or waver, at the usual rate.
_USUAL_RATE = 0.1
_IMAGINED_DESCRIPTIONS = 1000
_IMAGINED_WORDS = 20

_ALIKE = 1.1
"""Tools that waver no more than this times the steadiest do so by chance or by their tagset."""
_SHARPNESS = 1.5
"""A tool that is twice as bad counts less than half, since weak tools err on the same tokens."""
_ENOUGH_TOKENS = 1000
"""Fewer are no ground for letting one tool overrule two."""
_LEAST_WEIGHT = 0.05
"""A coarse tagger or a lexicon differs much from the others, and yet can settle their conflicts."""


def error_rates(poll: Poll, tools: int) -> Floats:
    """For the first voters, rates such that two differ about as often as theirs add up to."""
    supports = poll.at_candidates(poll.supports)
    voting = poll.at_candidates(poll.stances) != ABSTAINS
    counts = poll.counts[poll.candidates[0]]
    pairs, differences = [], []
    for a, b in combinations(range(tools), 2):
        both = counts * (voting[a] & voting[b])
        if said := both @ (supports[a] + supports[b]):
            differing = both @ np.abs(supports[a] - supports[b])
            differences.append(_smoothed(differing, said, _IMAGINED_DESCRIPTIONS))
            pairs.append(np.isin(range(tools), (a, b)))
    if not pairs:
        return np.full(tools, _USUAL_RATE)
    # Least squares on the relative misfit, lest the worst tools' noise drown the best ones' rates.
    equations = np.array(pairs) / np.array(differences)[:, None]
    rates = np.linalg.lstsq(equations, np.ones(len(pairs)), rcond=None)[0]
    compared = np.any(pairs, axis=0)
    rates = np.clip(rates, min(differences) / 4, 0.5)
    return np.asarray(np.where(compared, rates, rates.max()))


def wavering(voice: Voice, words: Integers, counts: Integers, topic: Flags) -> float:
    """How often two occurrences of a word get different analyses, next to any two tokens.

    Alternatives are drawn by lot, or a lexicon that lists them all would seem the steadiest tool.
    """
    supports, analyses = voice.on(topic)
    counts = counts * any_in_row(supports)[analyses]
    cells, cell_of = np.unique(words * len(supports) + analyses, return_inverse=True)
    alike = np.bincount(cell_of, counts)
    decided = np.array([_decidedness(options[:, topic]) for options in voice.alternatives])
    surely = np.bincount(cell_of, counts * decided[voice.choices])
    same = np.bincount(cells // len(supports), surely * (alike - 1))
    occurrences = np.bincount(words, counts)
    repeated = occurrences > 1
    chances = 1 - same[repeated] / (occurrences * (occurrences - 1))[repeated]
    shares = np.bincount(analyses, counts) / max(counts.sum(), 1)
    return _smoothed(chances.sum(), len(chances) * (1 - shares @ shares), _IMAGINED_WORDS)


def class_weights(errors: Floats, waverings: Sequence[float], tokens: int) -> Floats:
    """The weights in the vote on word classes."""
    # Some wavering is right, since words are ambiguous: none at all is no sign of perfection.
    unsteady = np.maximum(waverings, np.median(waverings) / 2)
    unsteady = np.maximum(unsteady, _ALIKE * unsteady.min())
    sharpness = _SHARPNESS * min(1, tokens / _ENOUGH_TOKENS)
    return np.maximum(relative((errors * unsteady) ** -sharpness), _LEAST_WEIGHT)


def repute(weights: Floats) -> Floats:
    """A tool that tells word classes better will tell features better too, if less surely."""
    usual = np.median(weights[weights > 0]) if weights.any() else 1
    return np.sqrt(np.where(weights > 0, weights, usual))


def thoroughness(voice: Voice, counts: Integers, topic: Flags) -> float:
    """How many readings with these descriptions a tool offers in all.

    Features vary too much from one occurrence of a word to the next for wavering to tell. But what
    an analyser leaves out of its many readings is seldom right, and a tagset that marks a feature
    only in passing, as Penn does number, marks it less well.
    """
    offered = np.array([options[:, topic].any(axis=1).sum() for options in voice.alternatives])
    return float(counts @ offered[voice.choices])


def relative(weights: Floats) -> Floats:
    return np.asarray(weights / (weights.max() or 1))


def _decidedness(alternatives: Floats) -> float:
    """The chance of drawing the same twice."""
    shares = np.bincount(distinct(alternatives)[1]) / len(alternatives)
    return float(shares @ shares)


def _smoothed(events: float, trials: float, imagined: int) -> float:
    return (events + _USUAL_RATE * imagined) / (trials + imagined)
