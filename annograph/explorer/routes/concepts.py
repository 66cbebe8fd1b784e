"""The hierarchy of OLiA concepts, as a corpus fills it."""

from fastapi import APIRouter

import annograph
from annograph.explorer.routes.corpora import Rows
from annograph.explorer.settings import TheStore

router = APIRouter(prefix="/api/corpora/{corpus}/concepts", tags=["Graph"])


@router.get("")
def concepts(corpus: str, store: TheStore) -> Rows:
    """The concepts, each with its `parents`, its `tags` in the corpus and their `count`."""
    return annograph.concepts(corpus, store=store)


@router.get("/{concept}")
def concept_tags(corpus: str, concept: str, store: TheStore) -> Rows:
    """The values that fall under a concept: `column`, `model`, `value`, `count`, `weight`."""
    return annograph.concept_tags(corpus, concept, store=store)
