"""How often the matches have each combination of values."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from annograph_cypher.matching.catalogue import CORPUS_SHIFT, TEXT_SHIFT
from annograph_cypher.matching.statements import Compiled
from annograph_graphstore.search.columns import Columns, as_text
from annograph_graphstore.search.outline import metadata, outline
from annograph_graphstore.search.preparing import Prepared
from annograph_graphstore.search.request import Request

Values = tuple[str | None, ...]


def tabulate(
    request: Request, prepared: Prepared, specs: Sequence[str], columns: Columns
) -> list[dict[str, Any]]:
    """The commonest first. `per_million` is of the tokens that have the row's metadata."""
    counts: Counter[tuple[Values, Values]] = Counter()
    sizes: Counter[Values] = Counter()
    for compiled in prepared.compiled:
        _add(request, compiled, columns, "corpus" in specs, counts, sizes)
    rows = []
    for (values, group), count in counts.items():
        named = dict(
            zip([*columns.fields, *columns.metadata, "corpus"], values + group, strict=False)
        )
        rate = round(count / sizes[group] * 1e6, 2) if sizes[group] else None
        rows.append({spec: named[spec] for spec in specs} | {"count": count, "per_million": rate})
    return sorted(rows, key=lambda row: (-row["count"], [row[spec] or "" for spec in specs]))


def _add(
    request: Request,
    compiled: Compiled,
    columns: Columns,
    by_corpus: bool,
    counts: Counter[tuple[Values, Values]],
    sizes: Counter[Values],
) -> None:
    corpus = compiled.scope.corpus
    own = (corpus.name,) if by_corpus else ()
    unknown: Values = (None,) * len(columns.metadata) + own
    # The server groups by numbers that stand for the combinations of metadata.
    numbers, by_text = {unknown: 0}, [0] * (_text(corpus.right) + 1 if columns.metadata else 0)
    if described := metadata(request, corpus, list(columns.metadata.values())):
        for document in outline(request, corpus).documents:
            group = described[document.left] + own if document.left in described else unknown
            sizes[group] += document.tokens
            for text in range(_text(document.left), _text(document.right) + 1):
                by_text[text] = numbers.setdefault(group, len(numbers))
    else:
        sizes[unknown] += corpus.tokens

    statement, groups = compiled.frequency(list(columns.fields.values())), list(numbers)
    parameters = {"stretches": [(corpus.left, corpus.right)], "groups": by_text}
    for (*values, number), matches in request.stream(
        statement.text, statement.parameters | parameters
    ):
        counts[tuple(map(as_text, values)), groups[number or 0]] += matches


def _text(position: int) -> int:
    return position % (1 << CORPUS_SHIFT) >> TEXT_SHIFT
