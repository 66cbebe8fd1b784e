"""What a merge has found."""

from dataclasses import dataclass, replace

import numpy as np

from annograph_detectors.merge.descriptions import Descriptions, Flags, Floats, Integers
from annograph_detectors.merge.poll import Poll, distinct


@dataclass(frozen=True)
class Verdict:
    """The result of one poll, by ballot and description."""

    topic: Flags
    scores: Floats
    shares: Floats
    """The scores, scaled to lie between 0 and 1."""
    kept: Flags
    confidence: Floats
    """The share in favour of the least sure decision."""
    ballots: Integers
    """The ballot of each token."""

    @classmethod
    def of(
        cls, poll: Poll, topic: Flags, scores: Floats, shares: Floats, kept: Flags, rows: Integers
    ) -> "Verdict":
        # A tag that means "A or B" leaves that open; it casts no doubt on what is kept.
        favour = np.where(kept, shares, np.where(poll.asserted(), 1 - shares, 1))
        return cls(topic, scores, shares, kept, favour.min(axis=1), poll.of_rows[rows])

    def only_for(self, allowed: Flags) -> "Verdict":
        """With nothing kept for the other tokens, though their scores stay."""
        return replace(
            self,
            scores=np.vstack([self.scores, self.scores]),
            shares=np.vstack([np.zeros_like(self.shares), self.shares]),
            kept=np.vstack([np.zeros_like(self.kept), self.kept]),
            confidence=np.tile(self.confidence, 2),
            ballots=self.ballots + allowed * len(self.kept),
        )


@dataclass(frozen=True)
class Decision:
    """The distinct outcomes, by description, and which of them each token has."""

    descriptions: Descriptions
    scores: Floats
    beliefs: Floats
    """What a tag should come near to: the kept descriptions, and else the likelier ones."""
    kept: Flags
    confidence: Floats
    """In the word class; for an outcome without one, in its least sure feature."""
    outcomes: Integers
    weights: Floats
    """The tools' weights in the vote on word classes."""

    @classmethod
    def of(cls, verdicts: list[Verdict], descriptions: Descriptions, weights: Floats) -> "Decision":
        ballots, outcomes = distinct(np.column_stack([verdict.ballots for verdict in verdicts]))
        scores, shares = np.zeros((2, len(ballots), len(descriptions)))
        kept = np.zeros(scores.shape, dtype=bool)
        in_class, in_features = np.full((2, len(ballots)), np.nan, dtype=np.float64)
        for verdict, own in zip(verdicts, ballots.T, strict=True):
            scores[:, verdict.topic] = verdict.scores[own]
            shares[:, verdict.topic] = verdict.shares[own]
            kept[:, verdict.topic] = verdict.kept[own]
            least = in_class if (verdict.topic & descriptions.types).any() else in_features
            decided = np.where(verdict.kept.any(axis=1), verdict.confidence, np.nan)
            np.fmin(least, decided[own], out=least)
        confidence: Floats = np.nan_to_num(np.where(np.isnan(in_class), in_features, in_class))
        beliefs = (shares + kept.astype(np.float64)) / 2
        return cls(descriptions, scores, beliefs, kept, confidence, outcomes, weights)
