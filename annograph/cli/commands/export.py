"""`annograph export`."""

from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, app
from annograph.cli.terminal import open_store


@app.command()
def export(
    corpus: CorpusArgument,
    to: Annotated[
        str,
        typer.Option(
            metavar="FORMAT", help="conllu, tsv, tiger, negra, ptb, powla, graphml or metadata."
        ),
    ],
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="A file, or a folder for a file per document. Default: standard output.",
        ),
    ] = None,
    layer: Annotated[
        str | None, typer.Option(metavar="NAME", help="The layer to write, if there are several.")
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="The columns of a table; further ones for other formats."),
    ] = None,
    pos: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column that tags the words of trees.")
    ] = None,
    syntax: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="For powla: turtle, ntriples or rdfxml. Default: by the suffix."
        ),
    ] = None,
) -> None:
    """Write a corpus to standard output, to one file, or to a file per document."""
    from annograph_base.wording import counted

    store = open_store()
    output = None if output == "-" else output
    labels = [label.strip() for label in (columns or "").split(",") if label.strip()]
    written = annograph.export(
        corpus, to, output, layer=layer, columns=labels, pos=pos, syntax=syntax, store=store
    )
    if output:
        size = f"{counted(written['documents'], 'document')}, {counted(written['tokens'], 'token')}"
        store.progress.note(f"Wrote {output} ({size}).")
