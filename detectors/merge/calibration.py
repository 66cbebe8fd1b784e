"""Credibilities learnt from gold: a logistic regression that corrects the estimated ones."""

from dataclasses import replace

import numpy as np

from detectors.merge.descriptions import Flags, Floats, Integers
from detectors.merge.poll import ABSTAINS, Evidence, Poll, Voice, stances

_SWEEPS = 30
_PENALTY = 1.0
"""Corrections have a standard normal prior, so a little gold changes little."""


def calibrate(
    poll: Poll, evidence: Evidence, gold: Voice, topic: Flags, words: Integers, counts: Integers
) -> tuple[Poll, Evidence]:
    """The poll with the word as a further voter, where the gold has it, and the evidence for it."""
    supports, analyses = gold.on(topic)
    taught = supports.any(axis=1)[analyses]
    if not taught.any():
        return poll, evidence
    known = np.isin(words, words[taught])
    contexts = np.unique(np.where(known, words, -1), return_inverse=True)[1]
    poll = poll.with_context(contexts, counts)
    silent = poll.supports[-1]
    tables = evidence.gains, evidence.authority, evidence.corrections
    evidence = Evidence(evidence.priors, *([*each, silent] for each in tables))

    judged = stances(supports, gold.vocabulary[topic], poll.descriptions) != ABSTAINS
    tokens, right = np.zeros((2, len(poll.ballots), len(poll.descriptions)))
    np.add.at(tokens, poll.of_rows[taught], counts[taught, None] * judged[analyses[taught]])
    np.add.at(right, poll.of_rows[taught], counts[taught, None] * supports[analyses[taught]])
    return poll, _corrected(poll, evidence, tokens[poll.candidates], right[poll.candidates])


def _corrected(poll: Poll, evidence: Evidence, tokens: Floats, right: Floats) -> Evidence:
    """The gold judges each candidate on so many `tokens`, and finds it `right` on so many.

    Each tool gets corrections at three levels, so that a rare case borrows from commoner ones:
    for its stance, for its stance on a description, and for its whole analysis and a description.
    """
    size = len(poll.descriptions)
    seen = tokens > 0
    candidates = poll.candidates[1][seen]
    blocks = [candidates]
    analyses = poll.ballots[poll.candidates[0][seen]].T
    for taken, analysis in zip(poll.at_candidates(poll.stances)[:, seen], analyses, strict=True):
        blocks += [taken, taken * size + candidates, analysis * size + candidates]
    sizes = [size, *(n for table in poll.stances for n in (4, 4 * size, table.size))]
    priors, *corrections = _fit(
        blocks, sizes, poll.log_odds(evidence)[seen], tokens[seen], right[seen]
    )
    learnt = np.isin(range(size), candidates)
    terms = []
    for tool, taken in enumerate(poll.stances):
        by_stance, by_description, by_analysis = corrections[3 * tool : 3 * tool + 3]
        general = by_stance[:, None] * learnt + by_description.reshape(4, size)
        correction = np.take_along_axis(general, taken, axis=0) + by_analysis.reshape(-1, size)
        terms.append(correction)
    return replace(evidence, priors=evidence.priors + priors, corrections=terms)


def _fit(
    blocks: list[Integers], sizes: list[int], log_odds: Floats, tokens: Floats, right: Floats
) -> list[Floats]:
    """Newton steps, block by block. An observation meets one parameter of each block."""
    parameters = [np.zeros(size) for size in sizes]
    for _ in range(_SWEEPS):
        for block, values in zip(blocks, parameters, strict=True):
            chance = 0.5 + 0.5 * np.tanh(log_odds / 2)
            slope = np.bincount(block, right - tokens * chance, len(values)) - _PENALTY * values
            bend = np.bincount(block, tokens * chance * (1 - chance), len(values)) + _PENALTY
            step = np.clip(slope / bend, -1, 1)
            values += step
            log_odds = log_odds + step[block]
    return parameters
