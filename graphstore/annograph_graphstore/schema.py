"""The store's format version and its indexes."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import TYPE_CHECKING

from annograph_cypher.library import query
from annograph_cypher.names import quote
from annograph_graphstore.errors import Refused, ServerError

if TYPE_CHECKING:
    from annograph_graphstore.store import Store, Transaction

FORMAT = 1
OLDEST_NEO4J = (5, 26)


def prepare(store: Store) -> None:
    """Make a new database a store, or check that this release can read the store."""
    found = store.read(query("store/format"))
    if not found:
        _check_server(store)
        define(store, query("store/schema").rstrip().rstrip(";").split(";"))
        found = store.write(query("store/create"), format=FORMAT)
    if found[0]["format"] > FORMAT:
        raise ServerError(
            f"This store has format {found[0]['format']}, and this annograph reads up to format "
            f"{FORMAT}. Upgrade annograph; the store is untouched."
        )


def indexed_keys(store: Store) -> set[str]:
    return {row["key"] for row in store.read(query("store/indexed_keys"))}


def index_keys(store: Store, keys: Iterable[str]) -> None:
    """Build an index for each key; in one transaction, so that one scan fills them all."""
    statements = [
        f"CREATE INDEX annograph_{hashlib.sha256(key.encode()).hexdigest()[:16]} IF NOT EXISTS "
        f"FOR (n:Node) ON (n.{quote(key)}, n.left)"
        for key in keys
    ]
    if statements:
        with store.progress.task("Building indexes"):
            define(store, statements)


def define(store: Store, statements: list[str]) -> None:
    def work(tx: Transaction) -> None:
        for statement in statements:
            tx.run(statement).consume()

    try:
        store.transaction(work, write=True)
    except Refused:  # Another command may have defined the same at the same moment.
        store.transaction(work, write=True)
    store.write(query("store/await_indexes"))


def _check_server(store: Store) -> None:
    version = store.read(query("store/server_version"))[0]["version"]
    numbers = tuple(int(part) for part in version.partition("-")[0].split(".")[:2])
    if numbers < OLDEST_NEO4J:
        raise ServerError(
            f"The server is Neo4j {version}, and annograph needs 5.26 or later. "
            "Upgrade it, or unset NEO4J_URI to use the local server."
        )
