"""Searching: counts, concordances, frequencies and downloads."""

from collections.abc import Iterator, Mapping
from itertools import islice
from tempfile import TemporaryFile
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query
from fastapi.responses import StreamingResponse

import annograph
from annograph.api.search import edge_fields, search_fields
from annograph.api.search_options import listed
from annograph.explorer.reports import Report
from annograph.explorer.routes import queries
from annograph.explorer.routes.corpora import Limit, Offset, Rows
from annograph.explorer.settings import Job, TheSettings, TheStore
from annograph.passages.reading import node_id
from annograph.rows import write_rows
from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import CORPUS_SHIFT
from annograph_cypher.names import quote
from annograph_graphstore import catalogue
from annograph_graphstore.search.segmented import segmentations

router = APIRouter(prefix="/api", tags=["Search"])
router.include_router(queries.router)

MOST_DOWNLOADED = 1_000_000
DOWNLOAD_PATIENCE = 10
"""A download may take this many times as long as a query."""
_MARK = "\ufdd0"
"""One of Unicode's noncharacters, which no text contains."""
_MEDIA_TYPES = {"tsv": "text/tab-separated-values", "csv": "text/csv", "json": "application/json"}

Context = Annotated[int, Query(ge=0, le=100, description="Tokens on each side of a match.")]
Sample = Annotated[int | None, Query(ge=1, le=10_000, description="Only so many, at random.")]
Seed = Annotated[int, Query(ge=0, le=10**9)]
Names = Annotated[list[str] | None, Query()]
Sort = Annotated[list[str] | None, Query(description="left, match, right, R2, 1:lemma, -left, ...")]
Base = Annotated[bool, Query(description="Add the `tokens` that each rate is of.")]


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


@router.get("/corpora/{corpus}/syntax")
def syntax(search: Search) -> dict[str, Any]:
    """The `syntax` that a query was meant in, and the fields for the labels of its `edges`.

    A bare word that names no annotation is `words`, which the other routes have to be told.
    """
    meant: dict[str, Any] = search | {"syntax": annograph.query_syntax(**search)}
    return {"syntax": meant["syntax"], "edges": edge_fields(**meant)}


@router.get("/corpora/{corpus}/base")
def base(search: Search, settings: TheSettings, job: Job = None) -> dict[str, int]:
    """The `documents` and `tokens` that are searched, of `all_documents` and `all_tokens`."""
    return annograph.search_base(**search, timeout=settings.timeout, job=job)


@router.get("/corpora/{corpus}/marked")
def marked(
    search: Search,
    document: str,
    settings: TheSettings,
    source: Annotated[str | None, Query(description="Of several corpora, the document's.")] = None,
    limit: Limit = 500,
    offset: Offset = 0,
    job: Job = None,
) -> dict[str, Any]:
    """A document's number of `matches`, and `lines` of whose `parts` every second is matched."""
    search |= {"corpus": source or search["corpus"], "timeout": settings.timeout, "job": job}
    rows = annograph.marked_text(**search, document=document, marks=(_MARK, _MARK))
    shown = rows[offset : offset + limit]
    return {
        "lines": [
            {"position": row["position"], "parts": row["text"].split(_MARK)} for row in shown
        ],
        "matches": sum(row["matches"] for row in rows),
        "more": len(rows) > offset + limit,
    }


@router.get("/corpora/{corpus}/matches")
def matches(
    search: Search,
    settings: TheSettings,
    limit: Limit = 20,
    offset: Offset = 0,
    context: Context = 5,
    segmentation: str | None = None,
    sample: Sample = None,
    seed: Seed = 0,
    sort: Sort = None,
    job: Job = None,
) -> dict[str, Any]:
    """A page of `matches`, whether there are `more`, and `warnings`."""
    found = annograph.matches(
        **search,
        limit=limit + 1,
        offset=offset,
        context=context,
        segmentation=segmentation,
        sample=sample,
        seed=seed,
        sort=sort or (),
        timeout=settings.timeout,
        job=job,
    )
    return {
        "matches": [drawn_match(match) for match in found[:limit]],
        "more": len(found) > limit,
        "segmentations": _segmentations(search),
        "warnings": search["store"].progress.warnings,
    }


@router.get("/corpora/{corpus}/frequency")
def frequency(
    search: Search,
    by: Annotated[list[str], Query(description="1:lemma, 2, meta:genre, document, ...")],
    settings: TheSettings,
    base: Base = False,
    job: Job = None,
) -> dict[str, Any]:
    """The commonest `rows` of a frequency table, whether there are `more`, and `warnings`."""
    limit = settings.max_rows
    rows: Rows = annograph.frequency(
        **search, by=by, limit=limit + 1, base=base, timeout=settings.timeout, job=job
    )
    warnings = search["store"].progress.warnings
    return {"rows": rows[:limit], "more": len(rows) > limit, "warnings": warnings}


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
    segmentation: str | None = None,
    sample: Sample = None,
    seed: Seed = 0,
    annotations: Names = None,
    metadata: Names = None,
    sort: Sort = None,
    by: Names = None,
    base: Base = False,
    job: Job = None,
) -> StreamingResponse:
    """All matches as a file or, with `by`, their whole frequency table."""
    search |= {"timeout": settings.timeout * DOWNLOAD_PATIENCE, "job": job}
    if by:
        fields = [*by, "count", "per_million", *["tokens"] * base]
        rows = iter(annograph.frequency(**search, by=by, base=base, limit=MOST_DOWNLOADED + 1))
    else:
        extra: dict[str, Any] = {"annotations": annotations or (), "metadata": metadata or ()}
        fields = search_fields(search["query"], syntax=search["syntax"], **extra)
        rows = annograph.iter_search(
            **search,
            limit=MOST_DOWNLOADED + 1,
            context=context,
            segmentation=segmentation,
            sample=sample,
            seed=seed,
            sort=sort or (),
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


def _segmentations(search: Mapping[str, Any]) -> list[str]:
    corpora = (catalogue.corpus(search["store"], name) for name in listed(search["corpus"]))
    return sorted({name for corpus in corpora for name in segmentations(corpus)})


def drawn_match(match: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "corpus": match["corpus"],
        "document": match["document"],
        "left": _within_corpus(match["left"]),
        "right": _within_corpus(match["right"]),
        "tokens": [{**t, "position": _within_corpus(t["position"])} for t in match["tokens"]],
        "units": match["units"],
        "nodes": [_matched_node(node) for node in match["nodes"]],
    }


def _matched_node(node: Mapping[str, Any]) -> dict[str, Any]:
    in_text = node["kind"] in ("terminal", "nonterminal", "tokens")
    left, right = (_within_corpus(node[end]) if in_text else None for end in ("left", "right"))
    one = left is not None and node["kind"] != "tokens"
    return {
        "id": node_id(left or 0, node["layer"], node["rank"]) if one else None,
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
