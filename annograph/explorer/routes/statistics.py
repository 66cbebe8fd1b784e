"""Statistics. Each answer has `rows`, whether there are `more`, a `summary` and `warnings`."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query

import annograph
from annograph.explorer.reports import Report
from annograph.explorer.routes.corpora import Limit, Offset
from annograph.explorer.routes.search import Context, Search, drawn_match
from annograph.explorer.settings import Job, TheSettings, TheStore
from annograph.notebook.statistics import Statistics

router = APIRouter(prefix="/api/corpora/{corpus}", tags=["Statistics"])

By = Annotated[str, Query(description="tok, any other column, or olia for concepts.")]
Conditions = Annotated[list[str] | None, Query(description="Documents, as in genre=news.")]
Least = Annotated[int, Query(ge=0, le=10**9)]
Side = Literal["both", "left", "right"]


async def _selection(
    corpus: str,
    store: TheStore,
    where: Conditions = None,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
) -> dict[str, Any]:
    """The arguments of the statistics that have no query."""
    return {
        "corpus": corpus,
        "where": where,
        "ignore_case": ignore_case,
        "ignore_diacritics": ignore_diacritics,
        "store": store.reporting_to(Report()),
    }


async def _limits(settings: TheSettings, job: Job = None) -> dict[str, Any]:
    return {"timeout": settings.timeout, "job": job}


async def _window(
    window: int = 5, side: Side = "both", within_sentence: bool = False
) -> dict[str, Any]:
    return {"window": window, "side": side, "within_sentence": within_sentence}


Selection = Annotated[dict[str, Any], Depends(_selection)]
Limits = Annotated[dict[str, Any], Depends(_limits)]
Window = Annotated[dict[str, Any], Depends(_window)]


@router.get("/collocations")
def collocations(
    search: Search,
    window: Window,
    limits: Limits,
    by: By = "tok",
    min_count: Least = 1,
    sort: str = "log_likelihood",
    limit: Limit = 50,
) -> dict[str, Any]:
    """What occurs near the matches of a query. `/collocations/matches` has the lines of a row."""
    own = {"by": by, "min_count": min_count, "sort": sort}
    return _answer(annograph.collocations, search | window | limits | own, limit)


@router.get("/collocations/matches")
def collocation_matches(
    search: Search,
    window: Window,
    limits: Limits,
    collocate: str = "",
    by: By = "tok",
    limit: Limit = 20,
    offset: Offset = 0,
    context: Context = 5,
) -> dict[str, Any]:
    """A page of `matches`, one for each token that a collocate's row counts."""
    page = {"limit": limit + 1, "offset": offset, "context": context, "nested": True}
    given: dict[str, Any] = search | window | limits | page
    found = annograph.collocation_lines(collocate=collocate, by=by, **given)
    return {"matches": list(map(drawn_match, found[:limit])), "more": len(found) > limit}


@router.get("/sketch")
def sketch(
    selection: Selection,
    limits: Limits,
    lemma: str,
    by: str | None = None,
    compare: str | None = None,
    having: Annotated[str | None, Query(description="As in upos=VERB.")] = None,
    edges: str = "dep",
    label: str | None = None,
    min_count: Least = 1,
    limit: Annotated[int, Query(ge=1, le=200, description="For each relation.")] = 10,
) -> dict[str, Any]:
    """A lemma's collocates by dependency relation and direction, each with its AQL `query`."""
    own = {"compare": compare, "having": having, "edges": edges, "label": label, "queries": True}
    given = selection | limits | own | {"lemma": lemma, "by": by, "min_count": min_count}
    return _answer(annograph.sketch, given | {"limit": limit}, None)


@router.get("/keywords")
def keywords(
    selection: Selection,
    limits: Limits,
    by: By = "tok",
    against: str | None = None,
    against_where: Conditions = None,
    underused: bool = False,
    min_count: Least = 1,
    sort: str = "log_likelihood",
    limit: Limit = 50,
) -> dict[str, Any]:
    """What is typical of the documents of `where`, or of a corpus, each with its CQL `query`."""
    own = {"against": against, "against_where": against_where, "underused": underused}
    given = selection | limits | own | {"by": by, "min_count": min_count, "sort": sort}
    return _answer(annograph.keywords, given | {"queries": True}, limit)


@router.get("/ngrams")
def ngrams(
    selection: Selection,
    limits: Limits,
    size: int = 2,
    by: By = "tok",
    min_count: Least = 1,
    min_documents: Least = 1,
    limit: Limit = 50,
) -> dict[str, Any]:
    """The commonest runs of tokens inside sentences, each with its CQL `query`."""
    own = {"size": size, "by": by, "min_count": min_count, "min_documents": min_documents}
    return _answer(annograph.ngrams, selection | limits | own | {"queries": True}, limit)


@router.get("/distribution")
def distribution(
    search: Search,
    limits: Limits,
    by: Annotated[str, Query(description="document, corpus, or some metadata.")] = "document",
    confidence: float = 0.95,
    sort: str = "per_million",
    limit: Limit = 50,
) -> dict[str, Any]:
    """A query's rate in each part, with the `corpus` and `where` that find its matches."""
    own = {"by": by, "confidence": confidence, "sort": sort, "queries": True}
    return _answer(annograph.distribution, search | limits | own, limit)


def _answer(
    statistic: Callable[..., Statistics], given: Mapping[str, Any], limit: int | None
) -> dict[str, Any]:
    rows = statistic(**given) if limit is None else statistic(**given, limit=limit + 1)
    return {
        "rows": rows[:limit],
        "more": limit is not None and len(rows) > limit,
        "summary": rows.summary,
        "caption": rows.caption,
        "warnings": given["store"].progress.warnings,
    }
