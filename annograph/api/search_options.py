"""The one set of options that every function with a query takes, and the request made of them."""

from __future__ import annotations

import math
import uuid
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypedDict, TypeVar

from annograph.api.stores import default_store
from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import Column, Corpus
from annograph_graphstore import catalogue
from annograph_graphstore.store import Store

if TYPE_CHECKING:
    from annograph_cypher.matching.query import Query
    from annograph_graphstore.search.preparing import Prepared
    from annograph_graphstore.search.request import Request

Corpora = str | Sequence[str]
Result = TypeVar("Result")

MATCHING = ("shortest", "longest")


class SearchOptions(TypedDict, total=False):
    syntax: str | None
    """`aql`, `cql` or `words`. By default the language is recognised."""
    matching: str | None
    """Whether CQL and words take the `shortest` or the `longest` match from each token."""
    where: str | Sequence[str] | Mapping[str, str | Sequence[str]] | None
    """The documents to search, by their metadata: `"genre=news"` or `{"genre": "news"}`."""
    ignore_case: bool
    ignore_diacritics: bool
    timeout: float | None
    """In seconds."""
    job: str | None
    """Another thread can stop the search by `store.cancel(job)`."""
    store: Store | None


def parsed(query: str, options: SearchOptions) -> Query:
    """The query's tree. An invalid query is refused here, before a server is started for it."""
    from annograph_cypher.languages import TITLES, parse

    if unknown := options.keys() - SearchOptions.__annotations__:
        raise TypeError(f"A search has no option {min(unknown)!r}.")
    syntax, matching = options.get("syntax"), options.get("matching")
    if syntax is not None and syntax not in TITLES:
        raise UsageError(f"The syntax is one of {', '.join(TITLES)}, not '{syntax}'.")
    if matching is not None and matching not in MATCHING:
        raise UsageError(f"The matching is {' or '.join(MATCHING)}, not '{matching}'.")
    return parse(query, syntax, matching == "longest")


def request_for(corpus: Corpora, query: str, options: SearchOptions) -> Request:
    from annograph_cypher.matching.regex import Folding
    from annograph_graphstore.search.request import Concepts, Request
    from annograph_graphstore.search.selection import conditions

    tree, where = parsed(query, options), conditions(options.get("where") or ())
    if not (names := listed(corpus)):
        raise UsageError("Name a corpus. `annograph corpora` lists what is stored.")
    if (timeout := options.get("timeout")) is not None and not 0 < timeout < math.inf:
        raise UsageError("The time limit must be a number of seconds above 0.")
    folding = Folding(bool(options.get("ignore_case")), bool(options.get("ignore_diacritics")))
    concepts = Concepts(_concept_names, _concept_values)
    store, job = options.get("store") or default_store(), options.get("job") or uuid.uuid4().hex
    return Request(store, tuple(names), tree, where, folding, concepts, timeout, job)


def with_prepared(
    request: Request, work: Callable[[Prepared], Result], warn: bool = True
) -> Result:
    """Do `work` with the compiled query, on one state of each corpus."""
    from annograph_graphstore.search.preparing import prepare

    def run(corpora: list[Corpus]) -> Result:
        prepared = prepare(request, corpora)
        for warning in prepared.warnings if warn else ():
            request.warn(warning)
        return work(prepared)

    return catalogue.consistently(request.store, request.corpora, run)


def listed(given: str | Sequence[str]) -> list[str]:
    """Names from a list, or from a text with commas between them."""
    items = ",".join([given] if isinstance(given, str) else given).split(",")
    return list(dict.fromkeys(item.strip() for item in items if item.strip()))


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
