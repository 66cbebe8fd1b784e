"""One search as it was asked for, with its time limit."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import neo4j

from annograph_cypher.matching.catalogue import Column, Corpus
from annograph_cypher.matching.query import Query
from annograph_cypher.matching.regex import Folding
from annograph_cypher.matching.syntax import Value
from annograph_graphstore.errors import QueryTimeout
from annograph_graphstore.store import Store

Where = tuple[tuple[str, Value], ...]
"""Conditions on the documents to search: names of metadata, with values."""


@dataclass(frozen=True)
class Concepts:
    """What `olia=` needs to know, which only the detectors can tell."""

    names: Callable[[Store], list[str]]
    values: Callable[[Store, Corpus, Sequence[str]], list[tuple[Column, str, int]]]
    """Each value of the corpus that falls under one of the concepts, with its count."""


@dataclass(frozen=True)
class Request:
    store: Store
    corpora: tuple[str, ...]
    query: Query
    where: Where
    folding: Folding
    concepts: Concepts
    timeout: float | None
    job: str
    started: float = field(default_factory=time.monotonic)
    warned: set[str] = field(default_factory=set)

    def stream(self, text: str, parameters: Mapping[str, Any]) -> Iterator[neo4j.Record]:
        """The records of one of the search's queries, which share its time limit."""
        remaining = None
        if self.timeout is not None:
            remaining = self.started + self.timeout - time.monotonic()
            if remaining <= 0:
                raise QueryTimeout(
                    "The query ran into its time limit. Narrow it, or raise the limit."
                )
        return self.store.stream(text, parameters, remaining, self.job)

    def one(self, text: str, parameters: Mapping[str, Any]) -> neo4j.Record:
        [record] = self.stream(text, parameters)
        return record

    def warn(self, message: str) -> None:
        if message not in self.warned:
            self.warned.add(message)
            self.store.progress.warn(message)
