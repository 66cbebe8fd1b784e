"""What the RDF copy of a corpus takes, and a query on it.

python -m benchmarks.sparql [PATH]
"""

import sys
from pathlib import Path

import annograph
from benchmarks.bench import DATA, run, scratch_store

CORPUS = "bench_sparql"
QUERY = "SELECT (COUNT(*) AS ?n) { ?a a olia:Adjective; powla:next [ a olia:Noun ] }"


def main(path: Path) -> None:
    with scratch_store() as store:
        annograph.load(CORPUS, path, replace=True, store=store)
        annograph.detect(CORPUS, store=store)
        folder = store.connection.server.home / "rdf"
        before = size(folder)
        first, memory = run("sparql", CORPUS, QUERY)
        later, _ = run("sparql", CORPUS, QUERY)
        (all_,) = annograph.sparql(CORPUS, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", store=store)
        print(f"{annograph.count(CORPUS, 'tok', store=store):,} tokens, {all_['n']:,} statements")
        print(f"first query: {first:.1f} s, {memory} MB; later: {later:.1f} s")
        print(f"copy: {(size(folder) - before) >> 20} MB")
        annograph.delete(CORPUS, store=store)


def size(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*"))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DATA / "gum" / "dep")
