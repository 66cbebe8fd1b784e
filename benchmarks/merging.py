"""Merging against the best single tool: python -m benchmarks.merging [--mixes | --speed [N]]"""

import argparse
import random
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path
from statistics import median
from typing import Any

import annograph
from annograph_graphstore.store import Store
from benchmarks.bench import DATA, scratch_store

PARZU, UDPIPE = "PARZU_POS+PARZU_MORPH", "UDPIPE_UPOS+UDPIPE_FEATS"
WEAK = ["SOMEWETA", "NLTK", "PATTERN", UDPIPE, "DWDSMOR"]
SEVEN = ["HANTA", PARZU, *WEAK]
FOLDS = 5

_TOKENS = """
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (t:Terminal) WHERE t.left >= c.left AND t.left <= c.right
RETURN t.merged_stts <> t.GOLD_POS OR t.merged_stts IS NULL AS wrong,
       toFloat(t.merged_confidence) AS confidence
ORDER BY t.left
"""


def split(file: str, separator: str) -> tuple[str, list[str]]:
    """A table's header, and its documents or sentences."""
    header, body = (DATA / "taggers" / file).read_text("utf-8").split("\n", 1)
    return header, [separator + piece for piece in body.split(separator)[1:]]


@contextmanager
def loaded(store: Store, name: str, header: str, pieces: Iterable[str]) -> Iterator[str]:
    corpus = f"benchmark_{name}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tags.tsv")
        with path.open("w", encoding="utf-8") as file:
            file.write(f"{header}\n")
            file.writelines(pieces)
        annograph.load(corpus, path, replace=True, store=store)
    try:
        yield corpus
    finally:
        annograph.delete(corpus, store=store)


def line(title: str, best: float | None, merged: float, target: str = "") -> None:
    print(
        f"| {title} | {'' if best is None else f'{best:.4f}'} | {merged:.4f} | {target} |",
        flush=True,
    )


def compare(
    title: str, rows: list[dict[str, Any]], kind: str, field: str, target: str = ""
) -> None:
    *tools, merged = (row[field] for row in rows if row["descriptions"] == kind)
    line(title, max(tools), merged, target)


def share_of_errors(tokens: Sequence[dict[str, Any]]) -> float:
    """Among the 5% of tokens with the lowest confidence; of equals, the earlier ones count."""
    lowest = sorted(tokens, key=lambda token: token["confidence"])[: len(tokens) // 20]
    return float(sum(t["wrong"] for t in lowest) / sum(t["wrong"] for t in tokens))


def without_gold(store: Store, header: str, documents: list[str]) -> None:
    with loaded(store, "pcc", header, documents) as pcc:

        def merge(tools: list[str], **options: Any) -> list[dict[str, Any]]:
            gold = "GOLD_POS+GOLD_MORPH"
            return annograph.merge(pcc, tools, as_model="stts", gold=gold, store=store, **options)

        rows = merge(SEVEN)
        compare("PCC, word classes, F", rows, "word classes", "f", "above the best tool")
        compare("PCC, STTS accuracy", rows, "word classes", "accuracy", ".968")
        compare("PCC, features (8 documents), F", rows, "features", "f")
        share = share_of_errors(store.read(_TOKENS, corpus=pcc))
        line("PCC, errors among the 5% least confident", None, share, ".5")
        compare("PCC, word classes, F, paper", merge(SEVEN, strategy="paper"), "word classes", "f")


def mixes(store: Store, header: str, documents: list[str]) -> None:
    """For every set of three tools or more, by how much its merge is better than its best tool."""
    gains: dict[str, list[float]] = {}
    with loaded(store, "pcc", header, documents) as pcc:
        for tools in (mix for size in range(3, 8) for mix in combinations(SEVEN, size)):
            rows = annograph.merge(pcc, list(tools), as_model="stts", gold="GOLD_POS", store=store)
            *single, merged = (r["accuracy"] for r in rows if r["descriptions"] == "word classes")
            strong = " and ".join(tool for tool in tools if tool not in WEAK) or "neither"
            gains.setdefault(strong, []).append(merged - max(single))
    print("| With | Mixes | Least gain | Median | Greatest |\n|---|---|---|---|---|")
    for strong, own in gains.items():
        print(f"| {strong} | {len(own)} | {min(own):+.4f} | {median(own):+.4f} | {max(own):+.4f} |")


def calibrated(store: Store, header: str, documents: list[str]) -> None:
    tokens: list[dict[str, Any]] = []
    right: Counter[str] = Counter()
    for fold in range(FOLDS):
        rest = [document for number, document in enumerate(documents) if number % FOLDS != fold]
        with (
            loaded(store, "gold", header, rest) as gold,
            loaded(store, "held_out", header, documents[fold::FOLDS]) as held_out,
        ):
            rows = annograph.merge(
                held_out,
                SEVEN,
                calibrate=f"{gold}:GOLD_POS",
                as_model="stts",
                gold="GOLD_POS",
                store=store,
            )
            tokens += store.read(_TOKENS, corpus=held_out)
        right.update({row["source"]: round(row["accuracy"] * row["tokens"]) for row in rows})
    merged = right.pop("merged") / len(tokens)
    line(
        "PCC, STTS accuracy, calibrated, 5-fold", max(right.values()) / len(tokens), merged, ".974"
    )
    line("PCC, errors among the 5% least confident, calibrated", None, share_of_errors(tokens))


def features(store: Store) -> None:
    header, sentences = split("gsd.tsv", "# sent_id")
    manual = [s.partition("# newdoc")[0] for s in sentences if "# gold_source = tiger" in s]
    with loaded(store, "gsd", header, manual) as gsd:
        options: dict[str, Any] = {"gold": "GOLD_POS+GOLD_FEATS", "store": store}
        rows = annograph.merge(gsd, WEAK, **options)
        compare("GSD, features, F", rows, "features", "f", "best tool + .02")
        compare("GSD, word classes, F", rows, "word classes", "f")
        rows = annograph.merge(gsd, WEAK, agreement=False, **options)
        compare("GSD, features, F, no agreement", rows, "features", "f")


def speed(store: Store, header: str, documents: list[str], tokens: int) -> None:
    """Plain copies would have no more combinations of tags than one, so some tags are swapped."""
    chance = random.Random(0)
    rows = [line.split("\t") for d in documents for line in d.splitlines() if "\t" in line]
    by_class: dict[str, list[list[str]]] = {}
    for row in rows:
        by_class.setdefault(row[2], []).append(row)

    def varied(line: str, copy: int) -> str:
        if "\t" not in line:
            return f"{line}-{copy}\n" if line else "\n"
        cells = line.split("\t")
        if chance.random() < 0.2:
            column = chance.randrange(4, len(cells))
            cells[column] = chance.choice(by_class[cells[2]])[column]
        return "\t".join(cells) + "\n"

    copies = range(-(-tokens // len(rows)))
    lines = (varied(line, copy) for copy in copies for d in documents for line in d.splitlines())
    with loaded(store, "million", header, lines) as corpus:
        replacing = "merge of six tools that replaces it", [t for t in SEVEN if t != "NLTK"]
        for title, tools in ("first merge", SEVEN), replacing:
            start = time.perf_counter()
            annograph.merge(corpus, tools, as_model="stts", store=store)
            seconds = time.perf_counter() - start
            print(f"{len(rows) * len(copies):,} tokens, {title}: {seconds:.0f} s (target: 60 s)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--speed", type=int, nargs="?", const=10**6, help="time so many tokens")
    parser.add_argument("--mixes", action="store_true", help="score every set of the tools")
    arguments = parser.parse_args()
    header, documents = split("pcc.tsv", "# newdoc")
    with scratch_store() as store:
        if arguments.speed:
            speed(store, header, documents, arguments.speed)
        elif arguments.mixes:
            mixes(store, header, documents)
        else:
            print("| | Best single tool | Merged | Target |\n|---|---|---|---|")
            without_gold(store, header, documents)
            features(store)
            calibrated(store, header, documents)


if __name__ == "__main__":
    main()
