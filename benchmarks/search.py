"""Counting on ten copies of GENTLE: annograph against graphANNIS with its storage in memory.

Each engine gets the copies as ten corpora and searches them with one call. The two take turns, and
both are warm.
"""

import argparse
import csv
import sys
import time
import warnings
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory

from graphannis.cs import CorpusStorageManager

import annograph
from annograph.rows import write_rows
from annograph_graphstore.store import Store
from benchmarks.bench import DATA, scratch_store

COPIES = [f"bench_gentle_{number}" for number in range(1, 11)]
WARM_UP = 5
QUICK_MS = 20
"""A query that is this quick counts as good whatever its ratio."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*", help="queries to run instead of those marked `bench`")
    parser.add_argument("--all", action="store_true", help="run every valid query")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each query")
    parser.add_argument(
        "--keep",
        type=Path,
        help="a folder in which graphANNIS's corpora are kept and reused; "
        "ANNOGRAPH_TEST_HOME does the same for annograph's",
    )
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    queries = _queries(options.ids, options.all)
    with (
        TemporaryDirectory() as folder,
        scratch_store() as store,
        CorpusStorageManager(str(options.keep or Path(folder, "graphannis"))) as annis,
    ):
        with zipfile.ZipFile(DATA / "gentle" / "gentle-relannis.zip") as archive:
            archive.extractall(source := Path(folder, "relannis"))
        _run(store, annis, source, queries, options.runs)


def _queries(ids: Sequence[str], every: bool) -> list[dict[str, str]]:
    with (DATA / "gentle" / "queries.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    valid = [row for row in rows if row["count"] != "error"]
    return [r for r in valid if (r["id"] in ids if ids else every or r["bench"] == "yes")]


def _run(
    store: Store,
    annis: CorpusStorageManager,
    source: Path,
    queries: list[dict[str, str]],
    runs: int,
) -> None:
    def ours(corpora: list[str], query: dict[str, str]) -> Callable[[], int]:
        return partial(annograph.count, corpora, query["aql"], store=store)

    stored = {row["name"] for row in annograph.corpora(store=store)}
    loads = [partial(annograph.load, name, source, store=store) for name in COPIES]
    loading, alone = None, []
    if not stored.intersection(COPIES):
        loading = _seconds(loads[0])
        for _ in range(2):  # The first round is for Java's compiler.
            alone = [_medians([ours(COPIES[:1], query)], runs)[0] for query in queries]
        loading += sum(map(_seconds, loads[1:]))
    imports = [
        _seconds(partial(annis.import_from_fs, str(source), corpus_name=name, disk_based=False))
        for name in COPIES
        if name not in annis.list()
    ]

    rows = []
    for query in queries:
        calls = [ours(COPIES, query), partial(annis.count, COPIES, query["aql"])]
        counts = [call() for call in calls]
        if counts != [len(COPIES) * int(query["count"])] * 2:
            sys.exit(f"{query['id']}: the counts are {counts}, for {query['count']} in one copy.")
        mine, theirs = _medians(calls, runs)
        [single] = _medians([ours(COPIES[:1], query)], runs)
        times = {"annograph_ms": mine, "graphannis_ms": theirs, "one_copy_ms": single}
        row = {"id": query["id"], "count": counts[0], **times, "ratio": mine / theirs}
        rows.append(row | {"query": query["aql"][:60]})
    write_rows(map(_rounded, rows), "table", sys.stdout)

    slow = [row for row in rows if row["annograph_ms"] >= QUICK_MS] or rows
    worst = max(slow, key=lambda row: row["ratio"])
    growth = max(row["annograph_ms"] / row["one_copy_ms"] for row in rows)
    print(f"\nGeometric mean of the ratios: {geometric_mean(row['ratio'] for row in rows):.2f}")
    print(f"Worst ratio from {QUICK_MS} ms up: {worst['ratio']:.2f} ({worst['id']})")
    print(f"Ten copies against one: at most {growth:.1f} times as long")
    if loading is not None:
        beside = (row["one_copy_ms"] / before for row, before in zip(rows, alone, strict=True))
        print(f"One copy beside nine others against alone: {geometric_mean(beside):.2f}")
    if loading is not None and len(imports) == len(COPIES):
        print(f"Loading: {loading:.0f} s against {sum(imports):.0f} s, ", end="")
        print(f"{sum(imports) / loading:.1f} times as fast")


def _seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def _medians(calls: Sequence[Callable[[], int]], runs: int) -> list[float]:
    """In milliseconds, with the calls taking turns."""
    rounds = [[_seconds(call) for call in calls] for _ in range(WARM_UP + runs)]
    return [1000 * median(times) for times in zip(*rounds[WARM_UP:], strict=True)]


def _rounded(row: dict[str, object]) -> dict[str, object]:
    return {k: round(v, 2) if isinstance(v, float) else v for k, v in row.items()}


if __name__ == "__main__":
    main()
