from pathlib import Path
from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show, standard_input
from annograph_base.errors import UsageError


@app.command()
def sparql(
    corpus: CorpusArgument,
    query: Annotated[
        str | None, typer.Argument(metavar="[QUERY]", help="The query; - reads standard input.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option(metavar="F", help="Read the query from a file.")
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", min=0.001, help="A time limit.")
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Query a corpus in SPARQL, as POWLA with links to OLiA.

    The prefixes powla:, olia:, anno:, ag:, rdf:, rdfs: and xsd: need no declaration.
    """
    if file is not None and query is None:
        from annograph_loader.files.source import Source

        query = Source(file).text()
    elif file is not None or query is None:
        raise UsageError("Give either QUERY or --file.")
    elif query == "-":
        query = standard_input()
    rows = annograph.sparql(corpus, query, timeout=timeout, store=open_store())
    show(rows, form, rows.fields)
