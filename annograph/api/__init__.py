"""The public Python API. Each command and each route of the explorer is a shell over it."""

from annograph.api.annotate import annotate, chunk_grammar, learnt_lists, word_list
from annograph.api.corpora import corpora, delete, documents, info, layers
from annograph.api.evaluate import evaluate_spans, evaluate_tags, tag_confusions
from annograph.api.load import load
from annograph.api.queries import cypher, saved_queries, saved_query
from annograph.api.stores import connect
from cypher.errors import QueryError
from graphstore.store import Store
from loader.errors import AnnographError, InputError, UsageError

__all__ = [
    "AnnographError",
    "InputError",
    "QueryError",
    "Store",
    "UsageError",
    "annotate",
    "chunk_grammar",
    "connect",
    "corpora",
    "cypher",
    "delete",
    "documents",
    "evaluate_spans",
    "evaluate_tags",
    "info",
    "layers",
    "learnt_lists",
    "load",
    "saved_queries",
    "saved_query",
    "tag_confusions",
    "word_list",
]
