"""The queries that are kept under a name. The command line has the same."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel

import annograph
from annograph.explorer.routes.corpora import Rows
from annograph.explorer.routes.session import CHANGES_THE_STORE

router = APIRouter(prefix="/kept-queries")


class Kept(BaseModel):
    query: str
    syntax: Literal["aql", "cql", "words"] | None = None
    matching: Literal["shortest", "longest"] | None = None
    where: list[str] = []
    ignore_case: bool = False
    ignore_diacritics: bool = False


@router.get("")
def kept_queries() -> Rows:
    """Each kept query's `name`, its `query` and its options."""
    return annograph.kept_queries()


@router.put("", dependencies=CHANGES_THE_STORE)
def keep_query(name: str, kept: Kept) -> Rows:
    """Keep a query under a `name`, and list all."""
    annograph.keep_query(name, **kept.model_dump())
    return annograph.kept_queries()


@router.delete("", dependencies=CHANGES_THE_STORE)
def forget_query(name: str) -> Rows:
    """Remove a kept query, and list the others."""
    annograph.forget_query(name)
    return annograph.kept_queries()
