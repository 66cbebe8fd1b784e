"""The result of a merge as columns."""

import numpy as np

from annograph_base.errors import UsageError
from annograph_detectors.layers.columns import write_columns
from annograph_detectors.layers.ownership import refuse_foreign_layer
from annograph_detectors.merge.decision import Decision
from annograph_detectors.merge.hearing import Hearing
from annograph_detectors.merge.labels import write_labels
from annograph_detectors.merge.plan import Plan
from annograph_detectors.merge.poll import distinct
from annograph_graphstore.errors import CorpusChanged
from annograph_graphstore.store import Store
from annograph_graphstore.writing.change import change
from annograph_loader.document.model import Layer
from annograph_loader.tagsets.model import REFERENCE

ORIGIN = "merge"
LAYERS = {"tokens": "merged", "nodes": "merged_nodes", "edges": "merged_edges"}
"""Each layer's main column has its name, and its other columns start with that."""


def check_layer(hearing: Hearing) -> None:
    layer = LAYERS[hearing.kind]
    remedy = "Load those files under another name with --layer."
    refuse_foreign_layer(hearing.corpus, layer, ORIGIN, remedy)
    for column in (column for tool in hearing.tools for column in tool.columns):
        if column.layer == layer:
            raise UsageError(f"'{column.label}' cannot vote, since this merge would replace it.")


def store_decision(store: Store, hearing: Hearing, plan: Plan, decision: Decision) -> list[str]:
    """Replace the layer of any earlier merge, and return the names of its columns."""
    layer, descriptions = LAYERS[hearing.kind], decision.descriptions
    kinds, kind_of = distinct(decision.kept)
    spelt = [descriptions.spell(kind) for kind in kinds]
    columns: dict[str, list[str | None]] = {layer: [spelt[kind] for kind in kind_of]}
    marks: dict[str, dict[str, object]] = {
        layer: {"role": "tags", "model": REFERENCE},
        f"{layer}_scores": {"sought": False},
    }
    if hearing.translator:
        columns[f"{layer}_{plan.model}"] = hearing.translator.tags(decision.beliefs)
    columns[f"{layer}_confidence"] = [f"{value:.2f}" for value in decision.confidence]
    # No separator may follow a name here, or a search by concept would find what lost.
    columns[f"{layer}_scores"] = [
        " ".join(f"{descriptions.names[d]}({scores[d]:g})" for d in np.flatnonzero(scores))
        for scores in decision.scores.round(2)
    ]
    rows = list(zip(*columns.values(), strict=True))
    outcomes = decision.outcomes[: len(hearing.positions)]
    origin = Layer(ORIGIN, verbatim=plan.as_json())

    with change(store, hearing.corpus.name) as changing:
        before, now = hearing.corpus, changing.corpus
        voters = {column.id for tool in hearing.tools for column in tool.columns}
        same = now and (now.left, now.right) == (before.left, before.right)
        if not (now and same and voters <= {column.id for column in now.columns}):
            raise CorpusChanged(before.name)
        if hearing.places:
            labels = [{k: v for k, v in zip(columns, row, strict=True) if v} for row in rows]
            write_labels(changing, layer, origin, hearing.places, [labels[o] for o in outcomes])
        else:
            origin.columns = list(columns)
            write_columns(changing, layer, origin, marks, rows, outcomes, hearing.positions)
    return list(columns)
