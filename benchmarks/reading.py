"""Tokens per second of CPU time that the streaming readers parse, without a database."""

import time

from annograph_loader.files.source import Source
from annograph_loader.format import Reading
from annograph_loader.formats import readers
from benchmarks.bench import DATA

SAMPLES = (
    ("conllu", "ud/*.conllu"),
    ("conllu", "gum/dep/*"),
    ("table", "taggers/*.tsv"),
    ("tiger", "pcc/syntax/*"),
    ("ptb", "gum/const/*"),
    ("vertical", "gum/xml/*"),
)


def main() -> None:
    print("| Format | Files | Tokens | Tokens/s |\n|---|---|---|---|")
    for name, pattern in SAMPLES:
        reader = readers()[name]
        start = time.process_time()
        tokens = sum(
            len(document.terminals)
            for path in DATA.glob(pattern)
            for document in reader.read(Source(path), Reading(reader.layer))
        )
        speed = tokens / (time.process_time() - start)
        print(f"| {name} | `{pattern}` | {tokens:,} | {round(speed, -3):,.0f} |", flush=True)


if __name__ == "__main__":
    main()
