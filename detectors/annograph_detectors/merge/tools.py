"""A tool is one or more columns. Through the model graph, their values become descriptions."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from annograph_base.errors import AnnographError
from annograph_cypher.library import query
from annograph_cypher.matching.catalogue import Column, Corpus
from annograph_detectors.merge.descriptions import CERTAIN, Descriptions, any_in_row
from annograph_detectors.merge.poll import Voice
from annograph_detectors.profile.concepts import read_hierarchy
from annograph_detectors.profile.detection import ensure_detected
from annograph_graphstore import catalogue
from annograph_graphstore.models.tags import describe_tags, matching_tags
from annograph_graphstore.store import Store
from annograph_loader.tagsets.model import Description, Weights, all_of

Values = tuple[str, ...]
"""A tool's value in each of its columns; empty where it has none."""


@dataclass(frozen=True)
class Tool:
    name: str
    columns: tuple[Column, ...]
    models: tuple[str, ...]


@dataclass(frozen=True)
class Inventory:
    """The tags of a model: the exact spellings of each, and its descriptions."""

    separator: str | None
    tags: list[tuple[list[str], Weights]]

    @property
    def descriptions(self) -> set[Description]:
        return {description for _, weights in self.tags for description in weights}


def find_columns(corpus: Corpus, name: str) -> tuple[Column, ...]:
    """The columns that `COLUMN+COLUMN` names."""
    whole = any(column.label == name for column in corpus.columns)
    return tuple(
        catalogue.column(corpus, label) for label in ([name] if whole else name.split("+"))
    )


def find_tools(store: Store, corpus: Corpus, names: Sequence[str]) -> list[Tool]:
    """The tools, with the tagsets of their columns, which are detected if need be."""
    columns = [find_columns(corpus, name) for name in names]
    found = ensure_detected(store, corpus, {column: None for own in columns for column in own})
    for detection in found.values():
        if not detection.model:
            label = detection.column.label
            raise AnnographError(
                f"The column '{label}' of '{corpus.name}' has no known tagset. Name it with "
                f"`annograph select {corpus.name} {label} --model MODEL`, or first bring it in "
                "with `annograph olia load` or `annograph olia add`."
            )
    return [
        Tool(name, own, tuple(found[column.id].model or "" for column in own))
        for name, own in zip(names, columns, strict=True)
    ]


def read_inventory(store: Store, model: str) -> Inventory:
    rows = store.read(query("merge/tags"), model=model)
    tags = [
        (row["spellings"], {Description(p, c): weight for p, c, weight in row["descriptions"]})
        for row in rows
    ]
    return Inventory(rows[0]["separator"] if rows else None, tags)


def read_alternatives(store: Store, model: str, values: Iterable[str]) -> dict[str, list[Weights]]:
    """The descriptions of each alternative of each value. One that meets no tag is left out."""
    matches = matching_tags(store, model, values)
    tags = describe_tags(store, matches)
    parts: dict[str, dict[int, list[Weights]]] = {}
    for match in sorted(matches, key=lambda match: match["alternative"]):
        weights = {
            Description(found["property"], found["concept"]): found["weight"] * match["share"]
            for found in tags[match["id"]]["descriptions"]
        }
        parts.setdefault(match["value"], {}).setdefault(match["alternative"], []).append(weights)
    return {value: [*map(all_of, own.values())] for value, own in parts.items()}


def hear(
    store: Store,
    tools: Sequence[Tool],
    rows: Sequence[Sequence[Values]],
    voters: int,
    also: Iterable[Description] = (),
) -> tuple[Descriptions, list[Voice]]:
    """The voice of each tool, given its values in each row, and all descriptions that they need.

    The tools after the first `voters` are gold, and have no say in what is consistent.
    """
    analyses = [list(dict.fromkeys(own)) for own in rows]
    readings = [_readings(store, tool, own) for tool, own in zip(tools, analyses, strict=True)]
    models = {model for tool in tools for model in tool.models}
    inventories = {model: read_inventory(store, model) for model in models}
    heard = {d for own in readings for options in own for weights in options for d in weights}
    voting = {model for tool in tools[:voters] for model in tool.models}
    descriptions = number(store, heard.union(also), voting)

    voices: list[Voice] = []
    together = descriptions.companions.copy()
    for tool, values, own, options in zip(tools, rows, analyses, readings, strict=True):
        alternatives = [descriptions.matrix(each) for each in options]
        asserted = np.concatenate(alternatives) >= CERTAIN
        if len(voices) < voters:
            together |= asserted.T.astype(np.float32) @ asserted > 0
        # Tools use but a few of the items that models of features list.
        able = {
            description
            for model in tool.models
            if not inventories[model].separator
            for _, weights in inventories[model].tags
            for description, weight in weights.items()
            if weight >= CERTAIN
        }
        listed = np.array([member in able for member in descriptions.members], dtype=bool)
        vocabulary = any_in_row(asserted.T) | listed
        numbers = {analysis: place for place, analysis in enumerate(own)}
        voices.append(Voice(alternatives, np.array([numbers[v] for v in values]), vocabulary))
    return replace(descriptions, companions=together), voices


def number(store: Store, found: set[Description], models: Iterable[str]) -> Descriptions:
    concepts = sorted({description.concept for description in found})
    rows = store.read(query("merge/companions"), concepts=concepts, models=sorted(models))
    companions = {row["concept"]: row["companions"] for row in rows}
    return Descriptions.among(found, read_hierarchy(store), companions)


def spellings_in_use(store: Store, tools: Iterable[Tool], model: str) -> Counter[str]:
    """How often these tools write each tag of a model."""
    used: Counter[str] = Counter()
    for tool in tools:
        for column, own in zip(tool.columns, tool.models, strict=True):
            if own == model:
                used.update(catalogue.hits(store, column))
    return used


def _readings(store: Store, tool: Tool, analyses: list[Values]) -> list[list[Weights]]:
    by_column = []
    for place, (column, model) in enumerate(zip(tool.columns, tool.models, strict=True)):
        # The values of `Case` are matched as they stand in `feats`.
        prefix = f"{column.name}=" if column.source else ""
        values = [prefix + analysis[place] for analysis in analyses]
        found = read_alternatives(store, model, set(values) - {prefix})
        by_column.append([found.get(value, [{}]) for value in values])
    return [_joined(columns) for columns in zip(*by_column, strict=True)]


def _joined(columns: Sequence[list[Weights]]) -> list[Weights]:
    """Columns with equally many alternatives list them in step; otherwise any go together."""
    in_step = len({len(alternatives) for alternatives in columns}) == 1
    combined = zip(*columns, strict=True) if in_step else product(*columns)
    return [all_of(list(parts)) for parts in combined]
