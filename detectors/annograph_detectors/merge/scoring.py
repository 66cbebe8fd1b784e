"""Recall (equation 7 of Chiarcos 2010), precision and F of descriptions, and accuracy of tags."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from annograph_detectors.merge.descriptions import (
    CERTAIN,
    Descriptions,
    Flags,
    Floats,
    Integers,
    any_in_row,
)
from annograph_detectors.merge.poll import Voice, distinct
from annograph_detectors.merge.translation import Translator

Scores = dict[str, Any]


@dataclass(frozen=True)
class Prediction:
    """Distinct sets of descriptions, and which of them each token has."""

    supports: Floats
    beliefs: Floats
    choices: Integers


@dataclass(frozen=True)
class Judge:
    descriptions: Descriptions
    gold: Voice
    """Its choices are by token."""
    texts: Integers
    """The text that each token is in."""
    translator: Translator | None

    def scores(self, prediction: Prediction) -> Iterator[Scores]:
        """For word classes and for features, as far as the gold and the prediction have them."""
        types = self.descriptions.types
        classed = any_in_row(self.gold.supports[:, types])[self.gold.choices]
        # A word without features may be right to have none, unless its whole text has none.
        inflected = any_in_row(self.gold.supports[:, ~types])[self.gold.choices]
        inflected = np.isin(self.texts, self.texts[inflected])
        for kind, topic, judged in (
            ("word classes", types, classed),
            ("features", ~types, inflected),
        ):
            if judged.any() and prediction.supports[:, topic].any():
                yield {"descriptions": kind} | self._scores(prediction, topic, judged)

    def _scores(self, prediction: Prediction, topic: Flags, judged: Flags) -> Scores:
        pairs, pair_of = distinct(np.column_stack([prediction.choices, self.gold.choices])[judged])
        counts = np.bincount(pair_of)
        said = prediction.supports[:, topic][pairs[:, 0]]
        gold = self.gold.supports[:, topic][pairs[:, 1]]
        required = gold >= CERTAIN
        right = float(counts @ (said * required).sum(axis=1))
        # What the gold leaves open or cannot express is not wrong (the paper's footnote 7).
        wrong = float(counts @ (said * (gold == 0) * self.gold.vocabulary[topic]).sum(axis=1))
        recall = right / (float(counts @ required.sum(axis=1)) or 1)
        precision = right / (right + wrong or 1)
        scores: Scores = {
            "recall": recall,
            "precision": precision,
            "f": 2 * recall * precision / (recall + precision or 1),
        }
        if self.translator:
            scores["accuracy"] = self._accuracy(self.translator, prediction, topic, pairs, counts)
        return scores | {"tokens": int(counts.sum())}

    def _accuracy(
        self,
        translator: Translator,
        prediction: Prediction,
        topic: Flags,
        pairs: Integers,
        counts: Integers,
    ) -> float | None:
        """Both sides go through the translation, so that `PAV` equals `PROAV`."""
        if not translator.is_about(topic):
            return None
        said, gold = translator.tags(prediction.beliefs), translator.tags(self.gold.supports)
        return float(counts @ [said[a] == gold[b] for a, b in pairs.tolist()] / counts.sum())
