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


BUCKWALTER = dict(
    zip(
        [*range(0x621, 0x63B), *range(0x641, 0x653)],
        "'|>&<}AbptvjHxd*rzs$SDTZEgfqklmnhwYyFNKaui~o",
        strict=True,
    )
)


def role_samples(data, name):
    """Columns with their right role and the corpus's words, from 100 tokens to all.

    Words and lemmas also come without the tokens, as translations and transliterations would,
    and lemmas without punctuation. Relations also come as labels of which half are words.
    """
    for size in 100, 300, 1000, None:
        tokens = {word.lower() for word in counts(data, name, FORM, slice(size))}
        for column in FORM, LEMMA, UPOS, XPOS, FEATS, DEPREL:
            values = counts(data, name, column, slice(size))
            if not any(map(str.isalpha, "".join(values))):
                continue
            if column != FORM:
                yield values, tokens, "text" if column == LEMMA else "tags"
            if column == DEPREL:
                yield values, {*tokens, *list(values)[::2]}, "tags"
            if column == LEMMA:
                bare = Counter({v: n for v, n in values.items() if any(map(str.isalpha, v))})
                yield bare, tokens, "text"
            if column in (FORM, LEMMA):
                yield Counter({v.translate(BUCKWALTER): n for v, n in values.items()}), (), "text"
