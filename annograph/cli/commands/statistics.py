import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

import annograph
from annograph.cli.application import Format, FormatOption, app
from annograph.cli.search_options import (
    Corpora,
    IgnoreCase,
    IgnoreDiacritics,
    Limit,
    MatchingOption,
    Query,
    SyntaxOption,
    Timeout,
    Where,
    asked,
)
from annograph.cli.terminal import TerminalProgress, show

if TYPE_CHECKING:
    from annograph.notebook.statistics import Statistics

FIRST_ROWS = 50
"""How many rows a terminal shows unless --limit asks for more."""
FIRST_COLLOCATES = 5
"""The same for each relation of a sketch."""


class Side(StrEnum):
    both = "both"
    left = "left"
    right = "right"


_BY = "What to count: tok, any other column, or olia for concepts."
By = Annotated[str, typer.Option(metavar="COLUMN", help=_BY)]
MinCount = Annotated[int, typer.Option(metavar="N", min=0, help="Only what occurs so often.")]
Queries = Annotated[
    bool, typer.Option("--queries", help="Add what `search` needs to find each row's matches.")
]
Summary = Annotated[
    bool, typer.Option("--summary", help="Print the figures of the whole in place of the rows.")
]


def _sort(orders: str) -> Any:
    return typer.Option(metavar="FIELD", help=f"Rank by {orders}.")


@app.command()
def collocations(
    call: typer.Context,
    corpus: Corpora,
    query: Query,
    by: By = "tok",
    window: Annotated[int, typer.Option(metavar="N", help="Tokens on each side.")] = 5,
    side: Annotated[Side, typer.Option(help="Where the window lies.")] = Side.both,
    within_sentence: Annotated[
        bool, typer.Option("--within-sentence", help="End the window where the sentence does.")
    ] = False,
    min_count: MinCount = 1,
    sort: Annotated[
        str, _sort("log_likelihood, log_dice, mi, t_score, log_ratio or count")
    ] = "log_likelihood",
    limit: Limit = None,
    lines: Annotated[
        str | None, typer.Option(metavar="COLLOCATE", help="Print the concordance of this row.")
    ] = None,
    summary: Summary = False,
    syntax: SyntaxOption = None,
    matching: MatchingOption = None,
    where: Where = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """List what occurs near the matches of a query, with five measures of association.

    For example: annograph collocations CORPUS '[lemma="make"]' --by lemma --window 3
    """
    query, options = asked(query, call.params)
    own: dict[str, Any] = {"window": window, "side": side, "within_sentence": within_sentence}
    own |= options
    if lines is None:
        most = _most(limit, form)
        rows = annograph.collocations(
            corpus, query, by, min_count=min_count, sort=sort, limit=most, **own
        )
        _show(rows, form, summary, cut=limit is None and len(rows) == most)
        return
    from annograph.cli.concordance import MARKS, print_concordance

    marks = MARKS if form is Format.table else ("", "")
    found = annograph.collocation_lines(corpus, query, lines, by, limit=limit, marks=marks, **own)
    if form is Format.table:
        print_concordance(iter(found), "," in corpus, [])
    else:
        show(found, form)
    if not found and limit != 0:
        TerminalProgress().note(f"No token in the windows has {by}={lines}.")


@app.command()
def sketch(
    call: typer.Context,
    corpus: Corpora,
    lemma: Annotated[str, typer.Argument(metavar="LEMMA", help="The word to sketch.")],
    compare: Annotated[
        str | None, typer.Option(metavar="LEMMA", help="Set another lemma beside it.")
    ] = None,
    having: Annotated[
        str | None,
        typer.Option(metavar="COLUMN=VALUE", help="Only where the lemma has this: upos=VERB."),
    ] = None,
    by: Annotated[str | None, typer.Option(metavar="COLUMN", help=f"{_BY} Default: lemma.")] = None,
    edges: Annotated[str, typer.Option(metavar="NAME", help="The relation to follow.")] = "dep",
    label: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Of several parses, the labels of one.")
    ] = None,
    min_count: MinCount = 1,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="At most so many rows for each relation.")
    ] = None,
    queries: Queries = False,
    summary: Summary = False,
    where: Where = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """List a lemma's collocates by dependency relation and direction, ranked by logDice.

    For example: annograph sketch CORPUS make --compare take
    """
    most = _most(limit, form, FIRST_COLLOCATES)
    own = _given(call, "compare", "having", "edges", "label", "min_count", "queries")
    rows = annograph.sketch(corpus, lemma, by, limit=most, **own)
    _show(rows, form, summary)
    if limit is None and most and rows and not summary:
        TerminalProgress().note(f"Up to {most} rows of each relation; --limit shows more.")


@app.command()
def keywords(
    call: typer.Context,
    corpus: Corpora,
    where: Where = None,
    against: Annotated[
        str | None,
        typer.Option(metavar="CORPUS", help="Compare with this corpus, and not with the rest."),
    ] = None,
    against_where: Annotated[
        list[str] | None,
        typer.Option(metavar="K=V", help="Compare only with documents that have this metadata."),
    ] = None,
    by: By = "tok",
    underused: Annotated[
        bool, typer.Option("--underused", help="List what is rarer than in the reference.")
    ] = False,
    min_count: MinCount = 1,
    sort: Annotated[str, _sort("log_likelihood, log_ratio or count")] = "log_likelihood",
    limit: Limit = None,
    queries: Queries = False,
    summary: Summary = False,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """List what is typical of some documents against the rest, or of one corpus against another.

    For example: annograph keywords CORPUS --where genre=news --by lemma
    """
    most = _most(limit, form)
    own = _given(call, "against", "against_where", "underused", "min_count", "sort", "queries")
    rows = annograph.keywords(corpus, by, limit=most, **own)
    _show(rows, form, summary, cut=limit is None and len(rows) == most)


@app.command()
def ngrams(
    call: typer.Context,
    corpus: Corpora,
    size: Annotated[int, typer.Option(metavar="N", help="Tokens in a row.")] = 2,
    by: By = "tok",
    min_count: MinCount = 1,
    min_documents: Annotated[
        int, typer.Option(metavar="N", min=0, help="Only what occurs in so many documents.")
    ] = 1,
    limit: Limit = None,
    queries: Queries = False,
    summary: Summary = False,
    where: Where = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """List the commonest runs of tokens inside sentences.

    For example: annograph ngrams CORPUS --size 3 --min-documents 5 --limit 20
    """
    most = _most(limit, form)
    own = _given(call, "min_count", "min_documents", "queries")
    rows = annograph.ngrams(corpus, size, by, limit=most, **own)
    _show(rows, form, summary, cut=limit is None and len(rows) == most)


@app.command()
def distribution(
    call: typer.Context,
    corpus: Corpora,
    query: Query,
    by: Annotated[
        str, typer.Option(metavar="NAME", help="The parts: document, corpus, or some metadata.")
    ] = "document",
    confidence: Annotated[
        float, typer.Option(metavar="LEVEL", help="Of the intervals around the rates.")
    ] = 0.95,
    sort: Annotated[str, _sort("per_million, count or part")] = "per_million",
    limit: Limit = None,
    queries: Queries = False,
    summary: Summary = False,
    syntax: SyntaxOption = None,
    matching: MatchingOption = None,
    where: Where = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """Show how evenly the matches of a query are spread: rates with intervals, range and DP.

    For example: annograph distribution CORPUS '[lemma="say"]' --by genre
    """
    query, options = asked(query, call.params)
    most = _most(limit, form)
    rows = annograph.distribution(
        corpus, query, by, confidence=confidence, sort=sort, limit=most, queries=queries, **options
    )
    _show(rows, form, summary, cut=limit is None and len(rows) == most)


def _given(call: typer.Context, *names: str) -> dict[str, Any]:
    """These parameters of a command without a query, the options of a search, and the store."""
    return {name: call.params[name] for name in names} | dict(asked("tok", call.params)[1])


def _most(limit: int | None, form: Format, first: int = FIRST_ROWS) -> int | None:
    return first if limit is None and form is Format.table and sys.stdout.isatty() else limit


def _show(rows: "Statistics", form: Format, summary: bool, cut: bool = False) -> None:
    if summary:
        show([rows.summary], form)
        return
    note = TerminalProgress().note
    note(rows.caption)
    show(rows, form, rows.fields)
    if cut:
        note(f"These are the first {len(rows)} rows; --limit shows more.")
