"""The votes and the consistent set, which the database works out for each distinct ballot."""

from typing import Any

import numpy as np

from annograph_cypher.library import query
from annograph_detectors.merge.descriptions import Flags, Floats, Integers
from annograph_detectors.merge.poll import Evidence, Poll
from annograph_graphstore.store import Store

Ranking = list[tuple[int, float]]
"""Descriptions with their scores, the best first."""

_BATCH = 20_000


def majority_vote(store: Store, poll: Poll, weights: Floats) -> list[Ranking]:
    votes = [supports * weight for supports, weight in zip(poll.supports, weights, strict=True)]
    return _vote(store, "merge/majority_vote", poll, {"votes": votes})


def credibility_vote(store: Store, poll: Poll, evidence: Evidence) -> list[Ranking]:
    tables = {
        "supports": poll.supports,
        "gains": evidence.gains,
        "authority": evidence.authority,
        "corrections": evidence.corrections,
    }
    priors, below = evidence.priors.tolist(), _lists(poll.descriptions.entails.T)
    return _vote(store, "merge/credibility_vote", poll, tables, priors=priors, below=below)


def consistent_sets(store: Store, rankings: list[tuple[int, ...]], rivals: Flags) -> Flags:
    """For each ranked list of descriptions, those that are kept."""
    numbers = {ranking: number for number, ranking in enumerate(dict.fromkeys(rankings))}
    lists = [list(ranking) for ranking in numbers]
    rows = store.read(query("merge/consistent_set"), rankings=lists, rivals=_lists(rivals))
    kept = np.zeros((len(numbers), len(rivals)), dtype=bool)
    for flags, row in zip(kept, rows, strict=True):
        flags[row["kept"]] = True
    return kept[[numbers[ranking] for ranking in rankings]]


def _vote(
    store: Store, name: str, poll: Poll, tables: dict[str, list[Floats]], **parameters: Any
) -> list[Ranking]:
    analyses: list[dict[str, Any]] = [{"proposed": own} for own in _lists(np.vstack(poll.supports))]
    for field, by_tool in tables.items():
        for analysis, row in zip(analyses, np.vstack(by_tool), strict=True):
            analysis[field] = row.tolist() if row.any() else None
    ballots: Integers = poll.ballots + np.cumsum([0, *map(len, poll.supports)])[:-1]
    return [
        row["ranking"]
        for first in range(0, len(ballots), _BATCH)
        for row in store.read(
            query(name),
            ballots=ballots[first : first + _BATCH].tolist(),
            analyses=analyses,
            **parameters,
        )
    ]


def _lists(matrix: Flags | Floats) -> list[list[int]]:
    return [np.flatnonzero(row).tolist() for row in matrix]
