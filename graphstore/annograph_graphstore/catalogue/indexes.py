"""The indexes on annotations, which all corpora share."""

import hashlib
from collections.abc import Iterable

from annograph_cypher.library import query
from annograph_cypher.names import quote
from annograph_graphstore.store import Store


def indexed_keys(store: Store) -> set[str]:
    return {row["key"] for row in store.read(query("store/indexed_keys"))}


def index_keys(store: Store, keys: Iterable[str]) -> None:
    """Build an index for each key; in one transaction, so that one scan fills them all."""
    statements = [query("store/create_index", name=_name(key), key=quote(key)) for key in keys]
    if statements:
        with store.progress.task("Building indexes"):
            store.define(statements)


def _name(key: str) -> str:
    return f"annograph_{hashlib.sha256(key.encode()).hexdigest()[:16]}"
