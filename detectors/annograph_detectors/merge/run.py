"""A whole merge: hear the tools, decide, store, and score."""

from collections.abc import Iterator
from itertools import combinations, islice
from math import ceil, comb
from statistics import fmean, pstdev

import numpy as np

from annograph_base.errors import AnnographError, UsageError
from annograph_base.garbage import collected_rarely
from annograph_base.wording import counted
from annograph_detectors.merge.decision import Decision
from annograph_detectors.merge.hearing import Hearing, calibration_source, hold_hearing
from annograph_detectors.merge.plan import Plan
from annograph_detectors.merge.scoring import Judge, Prediction, Scores
from annograph_detectors.merge.storing import check_layer, store_decision
from annograph_detectors.merge.strategies import STRATEGIES
from annograph_graphstore.store import Store

MERGED = "merged"
_MOST_SUBSETS = 35
"""Of each size, which is all of them for up to seven tools."""


@collected_rarely()
def merge(store: Store, name: str, plan: Plan, gold: str | None, by_number: bool) -> list[Scores]:
    if by_number and not gold:
        raise UsageError("--by-number scores sets of tools, and so needs --gold.")
    hearing = hold_hearing(store, name, plan, gold)
    check_layer(hearing)
    with store.progress.task("Voting"):
        decision = STRATEGIES[plan.strategy](store, hearing.testimony)
    judge, rows = hearing.judge, []
    if judge:
        rows = [*_single_tools(hearing, judge)]
        rows += [{"source": MERGED} | row for row in judge.scores(_prediction(hearing, decision))]
        if not rows:
            raise AnnographError(f"'{gold}' has nothing that the tools speak of, to score them by.")
    columns = store_decision(store, hearing, plan, decision)
    _report(store, hearing, plan, decision, columns)
    if judge and plan.calibration and calibration_source(store, plan.calibration) == (name, gold):
        store.progress.warn("The merge has learnt from this very gold, so its scores are too good.")
    if judge and by_number:
        rows = [row | {"f_deviation": None} for row in rows]
        rows += _by_number(store, hearing, judge, plan)
    return rows


def _report(
    store: Store, hearing: Hearing, plan: Plan, decision: Decision, columns: list[str]
) -> None:
    items = counted(len(hearing.positions), hearing.kind.removesuffix("s"))
    tools = counted(len(hearing.tools), "tool")
    store.progress.note(f"Merged {tools} on {items} into {', '.join(columns)}.")
    if plan.strategy != "paper" and not plan.weights and not plan.calibration:
        ranked = sorted(zip(decision.weights, plan.tools, strict=True), key=lambda pair: -pair[0])
        if weights := [f"{tool} {weight:.2f}" for weight, tool in ranked if weight]:
            store.progress.note(f"Estimated weights: {', '.join(weights)}.")


def _prediction(hearing: Hearing, decision: Decision) -> Prediction:
    own = decision.outcomes[: len(hearing.positions)]
    return Prediction(decision.kept.astype(np.float64), decision.beliefs, own)


def _single_tools(hearing: Hearing, judge: Judge) -> Iterator[Scores]:
    """A tool's alternatives count as if one were drawn by lot."""
    rows = hearing.testimony.rows[: len(hearing.positions)]
    for tool, voice in zip(hearing.tools, hearing.testimony.voices, strict=True):
        for row in judge.scores(Prediction(voice.supports, voice.supports, voice.choices[rows])):
            yield {"source": tool.name} | row


def _by_number(store: Store, hearing: Hearing, judge: Judge, plan: Plan) -> Iterator[Scores]:
    """The means over merges of one tool, of two, and so on: the paper's Tables 2 and 3."""
    count = len(hearing.tools)
    subsets = [
        subset
        for size in range(1, count + 1)
        for subset in islice(
            combinations(range(count), size), 0, None, ceil(comb(count, size) / _MOST_SUBSETS)
        )
    ]
    found: dict[tuple[str, int], list[Scores]] = {}
    with store.progress.task("Merging each set of tools", len(subsets)) as advance:
        for subset in subsets:
            decision = STRATEGIES[plan.strategy](store, hearing.testimony.of_tools(subset))
            for row in judge.scores(_prediction(hearing, decision)):
                found.setdefault((row["descriptions"], len(subset)), []).append(row)
            advance(1)
    for (_, size), rows in sorted(found.items(), key=lambda item: item[0][0] == "features"):
        means = {
            field: fmean(row[field] for row in rows) if isinstance(value, float) else value
            for field, value in rows[0].items()
        }
        deviation = pstdev(row["f"] for row in rows)
        yield {"source": counted(size, "tool")} | means | {"f_deviation": deviation}
