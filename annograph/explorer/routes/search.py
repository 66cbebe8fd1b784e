"""Searching: counts, concordances, frequencies and downloads."""

from collections.abc import Iterator, Mapping
from itertools import islice
from tempfile import TemporaryFile
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query
from fastapi.responses import StreamingResponse

import annograph
from annograph.api.search import search_fields
from annograph.explorer.passage import node_id
from annograph.explorer.reports import Report
from annograph.explorer.routes.corpora import Limit, Offset, Rows
from annograph.explorer.settings import Job, TheSettings, TheStore
from annograph.rows import write_rows
from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import CORPUS_SHIFT
from annograph_cypher.names import quote

router = APIRouter(prefix="/api", tags=["Search"])

MOST_DOWNLOADED = 1_000_000
DOWNLOAD_PATIENCE = 10
"""A download may take this many times as long as a query."""
_MEDIA_TYPES = {"tsv": "text/tab-separated-values", "csv": "text/csv", "json": "application/json"}

Context = Annotated[int, Query(ge=0, le=100, description="Tokens on each side of a match.")]
Sample = Annotated[int | None, Query(ge=1, le=10_000, description="Only so many, at random.")]
Seed = Annotated[int, Query(ge=0, le=10**9)]
Names = Annotated[list[str] | None, Query()]


async def _search(
    corpus: str,
    q: Annotated[str, Query(description="Plain words, CQL or AQL.")],
    store: TheStore,
    syntax: Literal["aql", "cql", "words"] | None = None,
    matching: Literal["shortest", "longest"] | None = None,
    where: Annotated[list[str] | None, Query(description="Documents, as in genre=news.")] = None,
    ignore_case: bool = False,
    ignore_diacritics: bool = False,
) -> dict[str, Any]:
    """The arguments that all search functions take."""
    return {
        "corpus": corpus,
        "query": q,
        "syntax": syntax,
        "matching": matching,
        "where": where,
        "ignore_case": ignore_case,
        "ignore_diacritics": ignore_diacritics,
        "store": store.reporting_to(Report()),
    }


Search = Annotated[dict[str, Any], Depends(_search)]


@router.get("/corpora/{corpus}/count")
def count(search: Search, settings: TheSettings, job: Job = None) -> dict[str, int]:
    """How many matches a query has. Here and below, `corpus` may be a comma-separated list."""
    return {"count": annograph.count(**search, timeout=settings.timeout, job=job)}


@router.get("/corpora/{corpus}/matches")
def matches(
    search: Search,
    settings: TheSettings,
    limit: Limit = 20,
    offset: Offset = 0,
    context: Context = 5,
    sample: Sample = None,
    seed: Seed = 0,
    job: Job = None,
) -> dict[str, Any]:
    """A page of `matches` in text order, whether there are `more`, and `warnings`."""
    found = annograph.matches(
        **search,
        limit=limit + 1,
        offset=offset,
        context=context,
        sample=sample,
        seed=seed,
        timeout=settings.timeout,
        job=job,
    )
    return {
        "matches": [_match(match) for match in found[:limit]],
        "more": len(found) > limit,
        "warnings": search["store"].progress.warnings,
    }


@router.get("/corpora/{corpus}/frequency")
def frequency(
    search: Search,
    by: Annotated[list[str], Query(description="1:lemma, 2, meta:genre, document, ...")],
    settings: TheSettings,
    job: Job = None,
) -> dict[str, Any]:
    """The commonest `rows` of a frequency table, and whether there are `more`."""
    limit = settings.max_rows
    rows: Rows = annograph.frequency(
        **search, by=by, limit=limit + 1, timeout=settings.timeout, job=job
    )
    return {"rows": rows[:limit], "more": len(rows) > limit}


@router.get("/corpora/{corpus}/explain")
def explain(search: Search) -> dict[str, Any]:
    """The `cypher` that counts a query's matches, and its `parameters` as Cypher literals."""
    explained = annograph.explain(**search)
    literals = {name: _literal(value) for name, value in explained["parameters"].items()}
    return {"cypher": explained["cypher"], "parameters": literals}


@router.get("/corpora/{corpus}/download")
def download(
    search: Search,
    settings: TheSettings,
    form: Annotated[Literal["tsv", "csv", "json"], Query(alias="format")] = "tsv",
    context: Context = 5,
    sample: Sample = None,
    seed: Seed = 0,
    annotations: Names = None,
    metadata: Names = None,
    by: Names = None,
    job: Job = None,
) -> StreamingResponse:
    """All matches as a file or, with `by`, their whole frequency table."""
    search |= {"timeout": settings.timeout * DOWNLOAD_PATIENCE, "job": job}
    if by:
        fields = [*by, "count", "per_million"]
        rows = iter(annograph.frequency(**search, by=by, limit=MOST_DOWNLOADED + 1))
    else:
        extra: dict[str, Any] = {"annotations": annotations or (), "metadata": metadata or ()}
        fields = search_fields(search["query"], syntax=search["syntax"], **extra)
        rows = annograph.iter_search(
            **search,
            limit=MOST_DOWNLOADED + 1,
            context=context,
            sample=sample,
            seed=seed,
            **extra,
        )
    chunks = _spooled(rows, form, fields)
    # The first step writes the whole file, so a failure is an error and never a short download.
    next(chunks)
    name = f"{'frequencies' if by else 'matches'}.{form}"
    headers = {"content-disposition": f'attachment; filename="{name}"'}
    return StreamingResponse(chunks, media_type=_MEDIA_TYPES[form], headers=headers)


@router.post("/queries/{job}/cancel")
def cancel(job: str, store: TheStore) -> dict[str, bool]:
    """Stop the queries that were started with this `job`."""
    return {"cancelled": store.cancel(job)}


def _spooled(rows: Iterator[dict[str, Any]], form: str, fields: list[str]) -> Iterator[str]:
    with TemporaryFile("w+", encoding="utf-8", newline="") as file:
        write_rows(islice(rows, MOST_DOWNLOADED), form, file, fields)
        if next(rows, None) is not None:
            raise UsageError(
                f"A download has at most {MOST_DOWNLOADED:,} rows. Use 'annograph search'."
            )
        file.seek(0)
        yield ""
        yield from iter(lambda: file.read(1 << 16), "")


def _within_corpus(position: int | None) -> int | None:
    return None if position is None else position % (1 << CORPUS_SHIFT)


def _match(match: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "corpus": match["corpus"],
        "document": match["document"],
        "left": _within_corpus(match["left"]),
        "right": _within_corpus(match["right"]),
        "tokens": [{**t, "position": _within_corpus(t["position"])} for t in match["tokens"]],
        "nodes": [_matched_node(node) for node in match["nodes"]],
    }


def _matched_node(node: Mapping[str, Any]) -> dict[str, Any]:
    in_text = node["kind"] in ("terminal", "nonterminal")
    left, right = (_within_corpus(node[end]) if in_text else None for end in ("left", "right"))
    return {
        "id": None if left is None else node_id(left, node["layer"], node["rank"]),
        "left": left,
        "right": right,
        **{field: node[field] for field in ("variable", "kind", "layer", "annotation", "value")},
    }


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{quote(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    return "null" if value is None else str(value).lower()
