"""The way back: from descriptions to the tags of a model (section 5 of Chiarcos 2010)."""

from collections.abc import Mapping

import numpy as np

from annograph_base.errors import AnnographError, UsageError
from annograph_detectors.merge.descriptions import CERTAIN, Descriptions, Flags, Floats
from annograph_detectors.merge.poll import distinct
from annograph_detectors.merge.tools import Inventory, number, read_alternatives, read_inventory
from annograph_graphstore.errors import suggestion
from annograph_graphstore.models.installing import require_model
from annograph_graphstore.store import Row, Store
from annograph_loader.tagsets.model import one_of

# It only groups two word classes, and would make either count twice against any other.
_GROUPING = "PronounOrDeterminer"
_BATCH = 5000


class Translator:
    def __init__(
        self, model: str, inventory: Inventory, descriptions: Descriptions, used: Mapping[str, int]
    ) -> None:
        """Of a tag's spellings, the one that is most `used` is written."""
        tags = [
            (spellings, weights) for spellings, weights in inventory.tags if spellings and weights
        ]
        if not tags:
            raise UsageError(
                f"No tag of the model '{model}' can be written: it has only patterns, or no links "
                "to the reference model. `annograph olia list` shows the other models."
            )
        self._separator = inventory.separator
        self._tags = [max(spellings, key=lambda s: used.get(s, 0)) for spellings, _ in tags]
        meanings = descriptions.matrix(weights for _, weights in tags)
        self._relevant = meanings.any(axis=0)
        self._meanings = meanings[:, self._relevant]
        self._emphasis = np.where(descriptions.named(_GROUPING), 0, 1)[self._relevant]

    def is_about(self, topic: Flags) -> bool:
        """Whether most of the model's tags have one of these descriptions."""
        return bool(self._meanings[:, topic[self._relevant]].any(axis=1).mean() > 0.5)

    def tags(self, beliefs: Floats) -> list[str | None]:
        """For each row of degrees of belief from 0 to 1, the best value, if any tag fits at all."""
        if self._separator:
            kinds, kind_of = distinct(beliefs[:, self._relevant] > 0.5)
            found = [self._composed(kind) for kind in kinds]
        else:
            kinds, kind_of = distinct(beliefs[:, self._relevant])
            found = [
                self._tags[row.argmin()] if np.isfinite(row.min()) else None
                for first in range(0, len(kinds), _BATCH)
                for row in self._distances(kinds[first : first + _BATCH])
            ]
        return [found[kind] for kind in kind_of]

    def equals(self, beliefs: Floats) -> list[str]:
        """The tags that fit one row of beliefs as well as the best one, which comes first."""
        distances = self._distances(beliefs[None, self._relevant])[0]
        if self._separator or not np.isfinite(distances.min()):
            return []
        return [self._tags[tag] for tag in np.flatnonzero(distances == distances.min())]

    def _distances(self, beliefs: Floats) -> Floats:
        """Squared, but for a constant. Of equally near tags, the model's first is taken."""
        shared = (beliefs * self._emphasis) @ self._meanings.T
        distances = (self._meanings**2 @ self._emphasis - 2 * shared).round(9)
        return np.where(shared > 0, distances, np.inf)

    def _composed(self, held: Flags) -> str | None:
        """As few of the model's items as say all that holds, and nothing else."""
        certain = self._meanings >= CERTAIN
        true = np.flatnonzero(~(certain & ~held).any(axis=1))
        said = np.zeros_like(held)
        chosen = []
        for tag in sorted(true, key=lambda tag: -certain[tag].sum()):
            if (certain[tag] & ~said).any():
                said |= certain[tag]
                chosen.append(tag)
        items = [self._tags[tag] for tag in sorted(chosen)]
        if all("=" in item for item in items):
            items.sort(key=str.casefold)
        return (self._separator or "").join(items) or None


def translate(store: Store, value: str, source: str, target: str) -> Row:
    """The best value of `target` for one of `source`, with what is lost and what is assumed."""
    for model in source, target:
        require_model(store, model)
    inventory = read_inventory(store, target)
    if not (alternatives := read_alternatives(store, source, [value]).get(value)):
        known = (tag for spellings, _ in read_inventory(store, source).tags for tag in spellings)
        hint = suggestion(value, known) or "`annograph olia list` shows the other models."
        raise AnnographError(f"The model '{source}' has no tag {value!r}. {hint}")
    meaning = one_of(alternatives)
    descriptions = number(store, {*meaning, *inventory.descriptions}, ())
    translator = Translator(target, inventory, descriptions, {})
    said = descriptions.matrix([meaning])
    [translation] = translator.tags(said)
    back = read_alternatives(store, target, [translation])[translation] if translation else []
    written = descriptions.matrix([one_of(back)])
    lost, assumed = (
        descriptions.spell(descriptions.most_specific(((a >= CERTAIN) & (b < CERTAIN))[0]))
        for a, b in ((said, written), (written, said))
    )
    return {
        "tag": value,
        "translation": translation,
        "lost": lost,
        "assumed": assumed,
        "equally_near": " ".join(translator.equals(said[0])[1:]),
    }
