"""The columns of the UD samples."""

import csv
from collections import Counter
from functools import cache

FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL = range(1, 8)


def gold(data):
    with (data / "ud" / "gold.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@cache
def words(data, name):
    lines = (data / "ud" / name).read_text("utf-8").split("\n")
    return [cells for cells in (line.split("\t") for line in lines) if cells[0].isdigit()]


def counts(data, name, column, part=slice(None)):
    found = Counter(cells[column] for cells in words(data, name)[part] if cells[column] != "_")
    return Counter(dict(found.most_common()))
