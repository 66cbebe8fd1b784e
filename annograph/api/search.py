"""Searching with AQL, the query language of ANNIS.

`corpus` is a name, several names with commas between them, or a list of names. `timeout` is in
seconds. A search that was given a `job` can be stopped from another thread by `store.cancel(job)`.
An invalid query raises `QueryError`; a name that a corpus lacks is a warning.
"""

from __future__ import annotations

import math
import uuid
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from annograph.api.stores import default_store
from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import Column, Corpus
from annograph_graphstore import catalogue
from annograph_graphstore.store import Row, Store

if TYPE_CHECKING:
    from annograph_graphstore.search.listing import Page
    from annograph_graphstore.search.preparing import Prepared
    from annograph_graphstore.search.request import Request

Corpora = str | Sequence[str]

MAX_CONTEXT = 1000


def count(
    corpus: Corpora,
    query: str,
    *,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    timeout: float | None = None,
    job: str | None = None,
    store: Store | None = None,
) -> int:
    """The number of matches."""
    from annograph_graphstore.search import counting

    request = _request(corpus, query, ignore_case, ignore_diacritics, store, timeout, job)
    return counting.count(request)


def search(corpus: Corpora, query: str, **options: Any) -> list[Row]:
    """The rows of `iter_search`, which has the same options, as a list."""
    return list(iter_search(corpus, query, **options))


def iter_search(
    corpus: Corpora,
    query: str,
    *,
    limit: int | None = None,
    offset: int = 0,
    context: int = 5,
    sample: int | None = None,
    seed: int = 0,
    annotations: Sequence[str] = (),
    metadata: Sequence[str] = (),
    marks: tuple[str, str] = ("", ""),
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    timeout: float | None = None,
    job: str | None = None,
    store: Store | None = None,
) -> Iterator[Row]:
    """A row for each match, in text order and in flat memory.

    Its fields are `corpus`, `document`, `position` (the number of the first token in its text),
    `left`, `match`, `right` (with `context` tokens on each side), the text of each query node
    (`#1`, `#np`), the `annotations` (`1:lemma`, `np:cat`) and the `metadata` (as `meta:genre`).
    With `sample`, so many matches are drawn at random: the same for the same `seed`. The two
    `marks` are put around the tokens in `match` that query nodes cover.
    """
    from annograph_cypher.matching.normal_form import normal_form
    from annograph_graphstore.search.columns import Columns
    from annograph_graphstore.search.results import flat_rows

    page = _page(offset, limit, sample, seed, context)
    columns = Columns.parse(_specs(annotations, metadata), normal_form(query))
    request = _request(corpus, query, ignore_case, ignore_diacritics, store, timeout, job)
    return flat_rows(request, page, context, columns, marks)


def search_fields(
    query: str, *, annotations: Sequence[str] = (), metadata: Sequence[str] = ()
) -> list[str]:
    """The fields of the rows that `search` gives: the header of a table without matches."""
    from annograph_cypher.matching.normal_form import normal_form
    from annograph_graphstore.search.columns import Columns
    from annograph_graphstore.search.results import flat_header

    return flat_header(query, Columns.parse(_specs(annotations, metadata), normal_form(query)))


def matches(
    corpus: Corpora,
    query: str,
    *,
    limit: int | None = 20,
    offset: int = 0,
    context: int = 5,
    sample: int | None = None,
    seed: int = 0,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    timeout: float | None = None,
    job: str | None = None,
    store: Store | None = None,
) -> list[Row]:
    """A page of matches, token by token, for a program that draws them.

    Each has `corpus`, `document`, the positions `left` and `right`, its `nodes` (`variable`,
    `kind`, `left`, `right`, `layer`, `rank`, `gaps`, `annotation`, `value`) and its `tokens`
    (`position`, `tok`, and the indexes of the `nodes` that cover it).
    """
    from annograph_graphstore.search.results import nested_rows

    page = _page(offset, limit, sample, seed, context)
    request = _request(corpus, query, ignore_case, ignore_diacritics, store, timeout, job)
    return list(nested_rows(request, page, context))


def frequency(
    corpus: Corpora,
    query: str,
    by: Sequence[str],
    *,
    limit: int | None = None,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    timeout: float | None = None,
    job: str | None = None,
    store: Store | None = None,
) -> list[Row]:
    """A row for each combination of values, with `count` and `per_million`, the commonest first.

    Each of `by` is a node's annotation (`1:lemma`, `np:cat`; `lemma` is the first node's), the
    value that a node matched (`2`), metadata (`meta:genre`), `document` or `corpus`. `per_million`
    is of the tokens of the documents that have the row's metadata.
    """
    from annograph_cypher.matching.normal_form import normal_form
    from annograph_graphstore.search.columns import Columns
    from annograph_graphstore.search.frequency import tabulate
    from annograph_graphstore.search.preparing import prepare

    _page(0, limit, None, 0, 0)
    if not (specs := _specs(by, ())):
        raise UsageError("Say what to count by, such as 1:lemma or meta:genre.")
    if taken := {"count", "per_million"}.intersection(specs):
        raise UsageError(f"The table has its own '{min(taken)}'. Name the node: 1:{min(taken)}.")
    columns = Columns.parse([spec for spec in specs if spec != "corpus"], normal_form(query))
    request = _request(corpus, query, ignore_case, ignore_diacritics, store, timeout, job)

    def work(corpora: list[Corpus]) -> list[Row]:
        prepared = prepare(request, corpora)
        for warning in prepared.warnings:
            request.warn(warning)
        columns.warn_of_unknown(request, corpora)
        return tabulate(request, prepared, specs, columns)

    return catalogue.consistently(request.store, request.corpora, work)[:limit]


def explain(
    corpus: Corpora,
    query: str,
    *,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    store: Store | None = None,
) -> Row:
    """The `cypher` that counts the matches, and its `parameters`."""
    from annograph_graphstore.search.preparing import explanation

    request = _request(corpus, query, ignore_case, ignore_diacritics, store)
    prepared = _prepared(request)
    for warning in prepared.warnings:
        request.warn(warning)
    statement = explanation(prepared)
    return {"cypher": statement.text, "parameters": statement.parameters}


def check_query(
    corpus: Corpora,
    query: str,
    *,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
    store: Store | None = None,
) -> list[str]:
    """The warnings about a query, which is not run."""
    return list(_prepared(_request(corpus, query, ignore_case, ignore_diacritics, store)).warnings)


def _prepared(request: Request) -> Prepared:
    from annograph_graphstore.search.preparing import prepare

    return catalogue.consistently(request.store, request.corpora, lambda c: prepare(request, c))


def _request(
    corpus: Corpora,
    query: str,
    ignore_case: bool,
    ignore_diacritics: bool,
    store: Store | None,
    timeout: float | None = None,
    job: str | None = None,
) -> Request:
    from annograph_cypher.matching.normal_form import normal_form
    from annograph_cypher.matching.regex import Folding
    from annograph_graphstore.search.request import Concepts, Request

    normal_form(query)  # An invalid query is refused before a server is started for it.
    if not (names := _listed(corpus)):
        raise UsageError("Name a corpus. `annograph corpora` lists what is stored.")
    if timeout is not None and not 0 < timeout < math.inf:
        raise UsageError("The time limit must be a number of seconds above 0.")
    folding = Folding(ignore_case, ignore_diacritics)
    concepts = Concepts(_concept_names, _concept_values)
    store, job = store or default_store(), job or uuid.uuid4().hex
    return Request(store, tuple(names), query, folding, concepts, timeout, job)


def _page(offset: int, limit: int | None, sample: int | None, seed: int, context: int) -> Page:
    from annograph_graphstore.search.listing import Page

    for name, number in {"offset": offset, "limit": limit, "sample": sample}.items():
        if number is not None and number < 0:
            raise UsageError(f"The {name} cannot be negative.")
    if not 0 <= context <= MAX_CONTEXT:
        raise UsageError(f"The context can be from 0 to {MAX_CONTEXT:,} tokens.")
    return Page(offset, limit, sample, seed)


def _listed(given: str | Sequence[str]) -> list[str]:
    items = ",".join([given] if isinstance(given, str) else given).split(",")
    return list(dict.fromkeys(item.strip() for item in items if item.strip()))


def _specs(annotations: Sequence[str], metadata: Sequence[str]) -> list[str]:
    names = (f"meta:{name.removeprefix('meta:').removeprefix(':')}" for name in _listed(metadata))
    return _listed([*_listed(annotations), *names])


def _concept_names(store: Store) -> list[str]:
    from annograph_detectors.profile.concepts import concept_names

    return concept_names(store)


def _concept_values(
    store: Store, corpus: Corpus, concepts: Sequence[str]
) -> list[tuple[Column, str, int]]:
    from annograph_detectors.profile.concepts import values_under

    return [
        (each.column, each.value, each.tokens) for each in values_under(store, corpus, concepts)
    ]
