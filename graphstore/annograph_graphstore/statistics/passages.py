"""Texts and sentences as stretches of positions, and the arithmetic of stretches."""

from collections.abc import Iterable, Sequence

from annograph_cypher.library import query
from annograph_cypher.matching.catalogue import Column, Corpus
from annograph_graphstore.search.outline import Stretch
from annograph_graphstore.search.request import Request
from annograph_graphstore.search.selection import Base


def texts(request: Request, base: Base) -> list[Stretch]:
    """In order. The parts of a long text are one."""
    found = request.one(query("statistics/texts"), _bounds(base))["texts"]
    return _inside(joined(found), base)


def has_sentences(corpus: Corpus) -> bool:
    return bool(corpus.sentences or _sentence_columns(corpus))


def sentences(request: Request, base: Base) -> list[Stretch]:
    """In order. Where two overlap, as those of two layers may, the later one cuts the earlier."""
    text = query("search/sentences" if base.corpus.sentences else "statistics/regions")
    columns = [(column.layer, column.key) for column in _sentence_columns(base.corpus)]
    found = sorted(request.one(text, {"columns": columns, **_bounds(base)})["sentences"])
    starts = [first for first, _ in found[1:]] + [base.corpus.right + 1]
    cut = ((first, min(last, stop - 1)) for (first, last), stop in zip(found, starts, strict=False))
    kept = _inside([(first, last) for first, last in cut if first <= last], base)
    if (outside := base.tokens - length(kept)) > 0:
        request.warn(
            f"In corpus '{base.corpus.name}', {outside:,} of {base.tokens:,} tokens lie in no "
            "sentence, and so beside no other."
        )
    return kept


def warn_of_segmentations(request: Request, corpus: Corpus) -> None:
    if names := sorted({name for layer in corpus.layers for name in layer.segmentations}):
        request.warn(
            f"Corpus '{corpus.name}' has segmentations ({', '.join(names)}). Counts, windows and "
            "rates are of its tokens, and not of their units."
        )


def joined(stretches: Iterable[Sequence[int]]) -> list[Stretch]:
    """In order, with those that overlap or touch as one."""
    found: list[Stretch] = []
    for first, last in sorted(map(tuple, stretches)):
        if not found or first > found[-1][1] + 1:
            found.append((first, last))
        elif last > found[-1][1]:
            found[-1] = found[-1][0], last
    return found


def without(stretches: Sequence[Stretch], holes: Sequence[Stretch]) -> list[Stretch]:
    """Both are in order, and neither overlaps itself."""
    found, index = [], 0
    for first, last in stretches:
        while index < len(holes) and holes[index][0] <= last:
            start, end = holes[index]
            if start > first:
                found.append((first, start - 1))
            first = max(first, end + 1)
            if end > last:
                break
            index += 1
        if first <= last:
            found.append((first, last))
    return found


def length(stretches: Iterable[Stretch]) -> int:
    return sum(last - first + 1 for first, last in stretches)


def _sentence_columns(corpus: Corpus) -> list[Column]:
    """Of the spans that CQL takes for `s` where no file marked sentences, as in ANNIS's corpora."""
    spans = [column for column in corpus.columns if column.target == "nonterminal"]
    return [c for c in spans if c.name == "s"] or [c for c in spans if c.name.startswith("s_")]


def _bounds(base: Base) -> dict[str, int]:
    stretches = base.stretches or [(0, -1)]
    return {"left": stretches[0][0], "right": stretches[-1][1]}


def _inside(stretches: list[Stretch], base: Base) -> list[Stretch]:
    return without(stretches, without([(base.corpus.left, base.corpus.right)], base.stretches))
