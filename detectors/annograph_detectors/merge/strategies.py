"""From what the tools say to one consistent set of descriptions for each token."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from annograph_detectors.merge import features, reliability
from annograph_detectors.merge.agreement import Syntax, nouns_agreed_with, phrase_voice
from annograph_detectors.merge.calibration import calibrate, word_clues
from annograph_detectors.merge.credibility import estimate
from annograph_detectors.merge.decision import Decision, Verdict
from annograph_detectors.merge.descriptions import Descriptions, Flags, Floats, Integers, any_in_row
from annograph_detectors.merge.poll import Poll, Voice, distinct
from annograph_detectors.merge.voting import (
    Ranking,
    consistent_sets,
    credibility_vote,
    majority_vote,
)
from annograph_graphstore.store import Store

_PHRASE_WEIGHT = 2.0
"""A phrase's voice sums up those of its words, and so outweighs even the best tool."""


@dataclass(frozen=True)
class Testimony:
    """All that a merge may go by."""

    descriptions: Descriptions
    voices: list[Voice]
    forms: list[str]
    words: Integers
    """Which of the `forms` each row has."""
    rows: Integers
    """The row of each token, node or edge."""
    weights: Floats | None = None
    """The tools' weights, if the user sets them."""
    gold: Voice | None = None
    """What to calibrate on."""
    syntax: Syntax | None = None
    """Given where words are to agree."""

    @cached_property
    def counts(self) -> Integers:
        return np.bincount(self.rows, minlength=len(self.words))

    @cached_property
    def clues(self) -> list[Integers]:
        return word_clues(self.forms, self.words)

    def of_tools(self, tools: Sequence[int]) -> "Testimony":
        weights = None if self.weights is None else self.weights[list(tools)]
        return replace(self, voices=[self.voices[tool] for tool in tools], weights=weights)


def paper(store: Store, testimony: Testimony) -> Decision:
    """Section 3.2 of Chiarcos (2010), to the letter."""
    voices, descriptions = testimony.voices, testimony.descriptions
    weights = np.ones(len(voices)) if testimony.weights is None else testimony.weights
    verdicts = []
    for topic in _topics(descriptions):
        poll = Poll.among(voices, testimony.counts, descriptions, topic)
        rankings = majority_vote(store, poll, weights)
        candidates = [tuple(d for d, score in ranking if score) for ranking in rankings]
        kept = consistent_sets(store, candidates, poll.descriptions.rivals(overlap=False))
        scores = _table(rankings, poll)
        voting = [any_in_row(s)[own] for s, own in zip(poll.supports, poll.ballots.T, strict=True)]
        shares = scores / np.maximum(weights @ np.array(voting), 1e-12)[:, None]
        verdicts.append(Verdict.of(poll, topic, scores, shares, kept, testimony.rows))
    return Decision.of(verdicts, descriptions, weights)


def credibility(store: Store, testimony: Testimony) -> Decision:
    """First the word class, then its features; each tool counts as far as it is credible."""
    descriptions, types = testimony.descriptions, testimony.descriptions.types
    weights = np.zeros(len(testimony.voices))
    classes = np.zeros((1, len(descriptions)), dtype=bool)
    class_of = np.zeros(len(testimony.words), dtype=np.int64)
    verdicts = []
    if tools := _speaking(testimony.voices, types):
        verdict, weights[tools] = _word_classes(store, testimony.of_tools(tools))
        verdicts.append(verdict)
        kinds, kind_of = distinct(verdict.kept)
        classes = np.zeros((len(kinds), len(descriptions)), dtype=bool)
        classes[:, types] = kinds
        class_of[testimony.rows] = kind_of[verdict.ballots]
    if tools := _speaking(testimony.voices, ~types):
        repute = reliability.repute(weights)[tools]
        verdicts += _features(store, testimony.of_tools(tools), repute, classes, class_of)
    return Decision.of(verdicts, descriptions, weights)


STRATEGIES: dict[str, Callable[[Store, Testimony], Decision]] = {
    "credibility": credibility,
    "paper": paper,
}


def _word_classes(store: Store, testimony: Testimony) -> tuple[Verdict, Floats]:
    voices, counts, types = testimony.voices, testimony.counts, testimony.descriptions.types
    poll = Poll.among(voices, counts, testimony.descriptions, types)
    errors = reliability.error_rates(poll, len(voices))
    if testimony.weights is None:
        waverings = [reliability.wavering(v, testimony.words, counts, types) for v in voices]
        weights = reliability.class_weights(errors, waverings, len(testimony.rows))
    else:
        weights = reliability.relative(testimony.weights)
    return _weigh(store, testimony, poll, types, weights, errors), weights


def _features(
    store: Store, testimony: Testimony, repute: Floats, classes: Flags, class_of: Integers
) -> list[Verdict]:
    descriptions, counts = testimony.descriptions, testimony.counts
    voices = [features.fitting(v, classes, class_of, descriptions) for v in testimony.voices]
    carried = features.carried(voices, classes, class_of, counts, descriptions)

    def standing(topic: Flags) -> Floats:
        if testimony.weights is not None:
            return testimony.weights
        return repute * [reliability.thoroughness(v, counts, topic) for v in testimony.voices]

    rows, origins, phrases = testimony.rows, np.arange(len(counts)), []
    if testimony.syntax:
        nouns = nouns_agreed_with(testimony.syntax, classes, class_of[rows], descriptions)
        if (nouns >= 0).any():
            weights = reliability.relative(standing(~descriptions.types))
            phrase = phrase_voice(voices, weights, rows, nouns, descriptions)
            # Tokens of one row now differ by their phrases.
            split, rows = distinct(np.column_stack([rows, phrase.choices]))
            origins, phrases = split[:, 0], [replace(phrase, choices=split[:, 1])]
    voices = features.reconciled([*(v.at(origins) for v in voices), *phrases], descriptions)
    gold = testimony.gold and testimony.gold.at(origins)
    narrowed = replace(
        testimony, voices=voices, words=testimony.words[origins], rows=rows, gold=gold
    )

    verdicts = []
    for topic in _topics(descriptions):
        speaking = _speaking(voices, topic)
        tools = [tool for tool in speaking if tool < len(testimony.voices)]
        if not tools or (topic & descriptions.types).any():
            continue
        poll = Poll.among([voices[i] for i in speaking], narrowed.counts, descriptions, topic)
        errors = reliability.error_rates(poll, len(tools))
        weights = standing(topic)[tools] / (errors if testimony.weights is None else 1)
        weights = reliability.relative(weights)
        if len(speaking) > len(tools):
            weights, errors = np.r_[weights, _PHRASE_WEIGHT], np.r_[errors, errors.min()]
        verdict = _weigh(store, narrowed, poll, topic, weights, errors)
        verdicts.append(verdict.only_for(carried[class_of[testimony.rows], topic.argmax()]))
    return verdicts


def _weigh(
    store: Store, testimony: Testimony, poll: Poll, topic: Flags, weights: Floats, errors: Floats
) -> Verdict:
    evidence = estimate(poll, weights, errors)
    if gold := testimony.gold:
        poll, evidence = calibrate(poll, evidence, gold, topic, testimony.clues, testimony.counts)
    rankings = credibility_vote(store, poll, evidence)
    # Unlike in the paper, a description that has no rival may still be too unlikely to keep.
    likely = [tuple(d for d, score in own if 2 * score > own[0][1]) for own in rankings]
    kept = consistent_sets(store, likely, poll.descriptions.rivals(overlap=True))
    scores = _table(rankings, poll)
    return Verdict.of(poll, topic, scores, scores, kept, testimony.rows)


def _topics(descriptions: Descriptions) -> list[Flags]:
    return [descriptions.properties == name for name in np.unique(descriptions.properties)]


def _speaking(voices: Sequence[Voice], topic: Flags) -> list[int]:
    return [tool for tool, voice in enumerate(voices) if voice.supports[:, topic].any()]


def _table(rankings: list[Ranking], poll: Poll) -> Floats:
    scores = np.zeros((len(rankings), len(poll.descriptions)))
    for row, ranking in zip(scores, rankings, strict=True):
        for description, score in ranking:
            row[description] = score
    return scores
