"""Where the merged tools disagree, and how they voted."""

from typing import Any

from fastapi import APIRouter

import annograph
from annograph.explorer.routes.corpora import Limit, Offset, Rows
from annograph.explorer.routes.text import Position
from annograph.explorer.settings import TheStore
from annograph_graphstore import catalogue

router = APIRouter(prefix="/api/corpora/{corpus}", tags=["Merge"])


@router.get("/merge")
def merge(corpus: str, store: TheStore) -> dict[str, Any] | None:
    """The `tools` and the `strategy` of the corpus's merge; null if it has none."""
    return annograph.merge_info(corpus, store=store)


@router.get("/disagreements")
def disagreements(corpus: str, store: TheStore, limit: Limit = 25, offset: Offset = 0) -> Rows:
    """Tokens in context, the one with the lowest `confidence` first."""
    origin = catalogue.corpus(store, corpus).left
    rows = annograph.disagreements(corpus, limit=limit, offset=offset, store=store)
    return [{**row, "position": row["position"] - origin} for row in rows]


@router.get("/votes")
def votes(corpus: str, position: Position, store: TheStore) -> Rows:
    """A token's vote table: each `description` with the tools' votes, and what ruled it out."""
    origin = catalogue.corpus(store, corpus).left
    return annograph.explain_merge(corpus, origin + position, store=store)
