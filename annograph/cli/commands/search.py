import json
import sys
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

import annograph
from annograph.cli.application import Format, FormatOption, app
from annograph.cli.terminal import open_store, show
from annograph.rows import Row, write_rows
from annograph_base.errors import UsageError

FIRST_LINES = 50
"""How many lines a terminal shows unless --limit asks for more."""

Corpora = Annotated[
    str, typer.Argument(metavar="CORPUS", help="A corpus, or several with commas between them.")
]
Query = Annotated[str, typer.Argument(metavar="AQL", help="The query; - reads standard input.")]
Limit = Annotated[int | None, typer.Option(metavar="N", min=0, help="At most so many rows.")]
IgnoreCase = Annotated[
    bool, typer.Option("--ignore-case", "-i", help="Let upper and lower case match each other.")
]
IgnoreDiacritics = Annotated[
    bool, typer.Option("--ignore-diacritics", help="Let é, è and e match each other.")
]
Timeout = Annotated[float | None, typer.Option(metavar="SECONDS", min=0.001, help="A time limit.")]


@app.command()
def search(
    corpus: Corpora,
    query: Query,
    count: Annotated[bool, typer.Option("--count", help="Print the number of matches.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Print the Cypher.")] = False,
    limit: Limit = None,
    offset: Annotated[int, typer.Option(metavar="N", min=0, help="Skip so many matches.")] = 0,
    context: Annotated[int, typer.Option(metavar="N", min=0, help="Tokens on each side.")] = 5,
    sample: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Draw so many matches at random.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed, another sample.")] = 0,
    annotations: Annotated[
        list[str] | None,
        typer.Option(metavar="SPEC,...", help="Add columns for annotations: 1:lemma,np:cat."),
    ] = None,
    metadata: Annotated[
        list[str] | None, typer.Option(metavar="NAME,...", help="Add columns for metadata.")
    ] = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .tsv, .csv or .json file."),
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Search with AQL, and print concordance lines.

    For example: annograph search CORPUS 'pos="ADJA" . lemma=/Haus|Hof/'
    """
    if count and explain:
        raise UsageError("Give only one of --count and --explain.")
    if output and (count or explain):
        raise UsageError("--output is for matches. Redirect a count or the Cypher with >.")
    query = _text(query)
    columns: dict[str, Any] = {"annotations": annotations or (), "metadata": metadata or ()}
    header = annograph.search_fields(query, **columns)
    options: dict[str, Any] = {"ignore_case": ignore_case, "ignore_diacritics": ignore_diacritics}
    options["store"] = store = open_store()
    if explain:
        _explain(annograph.explain(corpus, query, **options), form)
        return
    options["timeout"] = timeout
    if count:
        print(annograph.count(corpus, query, **options))
        return

    page: dict[str, Any] = {"offset": offset, "context": context, "sample": sample, "seed": seed}
    if output or form is not Format.table:
        rows = annograph.iter_search(corpus, query, limit=limit, **page, **columns, **options)
        if output:
            _save(rows, output, form, header)
        else:
            show(rows, form, header)
        return

    from annograph.cli.concordance import MARKS, print_concordance

    cut = limit is None and sample is None and sys.stdout.isatty()
    limit = FIRST_LINES + 1 if cut else limit
    rows = annograph.iter_search(
        corpus, query, limit=limit, marks=MARKS, **page, **columns, **options
    )
    extra = header[len(annograph.search_fields(query)) :]
    shown = print_concordance(islice(rows, FIRST_LINES) if cut else rows, "," in corpus, extra)
    if next(rows, None):
        store.progress.note(
            f"There are more: --offset {offset + shown} goes on, --count counts them, "
            "--output FILE saves all."
        )
    elif not shown and limit != 0:
        store.progress.note("No more matches." if offset else "No matches.")


@app.command(context_settings={"allow_extra_args": True})
def frequency(
    call: typer.Context,
    corpus: Corpora,
    query: Query,
    by: Annotated[
        list[str],
        typer.Option(
            metavar="SPEC...",
            help="What to count by: a node's annotation (1:lemma, np:cat; lemma is the first "
            "node's), the value that a node matched (2), meta:NAME, document or corpus.",
        ),
    ],
    limit: Limit = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """Count the matches of a query by annotations and metadata.

    For example: annograph frequency CORPUS 'pos="ADJA" . pos="NN"' --by 1:lemma 2:lemma
    """
    specs = [*by, *call.args]
    rows = annograph.frequency(
        corpus,
        _text(query),
        specs,
        limit=limit,
        ignore_case=ignore_case,
        ignore_diacritics=ignore_diacritics,
        timeout=timeout,
        store=open_store(),
    )
    show(rows, form, [*",".join(specs).split(","), "count", "per_million"])


def _text(query: str) -> str:
    return sys.stdin.read().removeprefix("\ufeff") if query == "-" else query


def _explain(explained: dict[str, Any], form: Format) -> None:
    if form is not Format.table:
        show([explained], form)
        return
    for name, value in explained["parameters"].items():
        print(f"// ${name} = {json.dumps(value, ensure_ascii=False)}")
    print(explained["cypher"])


def _save(rows: Iterable[Row], path: Path, form: Format, header: list[str]) -> None:
    from annograph_base.saving import saving

    kind = Path(path.name.removesuffix(".gz")).suffix[1:].lower()
    kind = kind if form is Format.table else form.value
    if kind not in ("tsv", "csv", "json"):
        raise UsageError(f"Let {path.name} end in .tsv, .csv or .json, or give --format.")
    with saving(path) as out:
        write_rows(rows, kind, out, header)
