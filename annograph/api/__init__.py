"""The public Python API. Each command and each route of the explorer is a shell over it."""

from annograph.api.annotate import annotate, chunk_grammar, learnt_lists, word_list
from annograph.api.evaluate import evaluate_spans, evaluate_tags, tag_confusions
from annograph.api.load import load
from cypher.errors import QueryError
from loader.errors import AnnographError, InputError, UsageError

__all__ = [
    "AnnographError",
    "InputError",
    "QueryError",
    "UsageError",
    "annotate",
    "chunk_grammar",
    "evaluate_spans",
    "evaluate_tags",
    "learnt_lists",
    "load",
    "tag_confusions",
    "word_list",
]
