"""Counting the CQL queries of GUM, warm: on one copy, and on one corpus of several."""

import argparse
import csv
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import annograph
from annograph.rows import write_rows
from annograph_graphstore.store import Store
from benchmarks.bench import DATA, scratch_store

WARM_UP = 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*", help="queries to run instead of all")
    parser.add_argument("--copies", type=int, default=10, help="the size of the larger corpus")
    parser.add_argument("--runs", type=int, default=5, help="timed runs of each query")
    options = parser.parse_args()
    with (DATA / "gum" / "cql.tsv").open(encoding="utf-8") as file:
        queries = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    queries = [query for query in queries if not options.ids or query["id"] in options.ids]
    sizes = sorted({1, options.copies})
    with scratch_store() as store:
        corpora = {copies: copies_of_gum(store, copies) for copies in sizes}
        for query in queries:  # A first round, for Java's compiler.
            _milliseconds(store, corpora[1], query, 1, 1)
        times = {
            copies: [_milliseconds(store, corpus, query, copies, options.runs) for query in queries]
            for copies, corpus in corpora.items()
        }
    rows = [
        {"id": query["id"]}
        | {f"ms_{copies}": round(times[copies][index], 1) for copies in sizes}
        | {"query": query["cql"][:70]}
        for index, query in enumerate(queries)
    ]
    write_rows(rows, "table", sys.stdout)
    one, many = times[1], times[sizes[-1]]
    print(f"\nOne copy: median {median(one):.0f} ms, longest {max(one):.0f} ms")
    if len(sizes) > 1:
        growth = max(large / small for small, large in zip(one, many, strict=True))
        print(f"{sizes[-1]} copies: {sum(many) / sum(one):.1f} times as long in all, ", end="")
        print(f"and at most {growth:.1f} times for one query")


def copies_of_gum(store: Store, copies: int) -> str:
    name = f"bench_cql_{copies}"
    if name not in (row["name"] for row in annograph.corpora(store=store)):
        with TemporaryDirectory() as folder:
            for path in (DATA / "gum" / "dep").glob("*.conllu"):
                text = path.read_text(encoding="utf-8")
                for copy in range(copies):
                    renamed = text.replace("# newdoc id = ", f"# newdoc id = {copy}_")
                    Path(folder, f"{copy}_{path.name}").write_text(renamed, encoding="utf-8")
            annograph.load(name, folder, store=store)
    return name


def _milliseconds(
    store: Store, corpus: str, query: dict[str, str], copies: int, runs: int
) -> float:
    seconds = []
    for _ in range(WARM_UP + runs):
        start = time.perf_counter()
        count = annograph.count(corpus, query["cql"], syntax="cql", store=store)
        seconds.append(time.perf_counter() - start)
        if count != copies * int(query["count"]):
            sys.exit(f"{query['id']}: {count} matches in {copies} copies of {query['count']}.")
    return 1000 * median(seconds[WARM_UP:])


if __name__ == "__main__":
    main()
