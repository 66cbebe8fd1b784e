"""What the holder of a lock leaves to be done, recorded before it becomes necessary.

Until a change is published its chores undo it; the transaction that publishes it exchanges them
for those that remove what it replaced. Each can be done any number of times.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from cypher.library import query
from graphstore import windows

if TYPE_CHECKING:
    from graphstore.lock import Lock

Chore = dict[str, Any]

ASIDE = "replaced:"
"""Starts the name of a layer or key that is kept until its replacement is published."""
BATCH = 10_000


def erase(left: int, right: int) -> Chore:
    """Delete everything between two positions."""
    return {"kind": "erase", "left": left, "right": right}


def strip(left: int, right: int, layer: str, keys: Sequence[str]) -> Chore:
    """Delete a layer's nonterminals and edges, and the terminals' `keys`."""
    return {"kind": "strip", "left": left, "right": right, "layer": layer, "keys": list(keys)}


def rename(
    left: int, right: int, layer: str, keys: Sequence[str], new: str, new_keys: Sequence[str]
) -> Chore:
    """Give a layer and the terminals' `keys` new names."""
    names = {"kind": "rename", "new": new, "new_keys": list(new_keys)}
    return strip(left, right, layer, keys) | names


def record(lock: Lock, chores: Sequence[Chore]) -> None:
    lock.write(query("chores/record"), corpus=lock.corpus, chores=list(chores))


def do(lock: Lock, chore: Chore) -> None:
    store, left, right = lock.store, chore["left"], chore["right"]
    tokens = store.read(query("chores/size"), left=left, right=right)[0]["tokens"]
    title = "Setting a layer aside" if chore["kind"] == "rename" else "Deleting"
    with store.progress.task(title, tokens or None) as advance:
        for first, last in windows.windows(store, left, right):
            lock.write(query(f"chores/{chore['kind']}"), **chore | {"left": first, "right": last})
            advance(windows.TOKENS)
    if chore["kind"] == "erase":
        _repeat(lock, "chores/erase_documents", left=left, right=right)


def do_all(lock: Lock) -> None:
    for row in lock.store.read(query("chores/open"), corpus=lock.corpus):
        do(lock, row["chore"])
        lock.write(query("chores/done"), id=row["id"])
    for row in lock.store.read(query("chores/unpublished_columns"), corpus=lock.corpus):
        _repeat(lock, "chores/erase_columns", columns=row["ids"])
    lock.write(query("chores/settle"), corpus=lock.corpus)


def _repeat(lock: Lock, name: str, **parameters: Any) -> None:
    while lock.write(query(name), batch=BATCH, **parameters)[0]["deleted"] >= BATCH:
        pass
