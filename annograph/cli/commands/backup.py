from pathlib import Path
from typing import Annotated

import typer

import annograph
from annograph.cli.application import Format, FormatOption, app
from annograph.cli.terminal import open_store, show

FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, a zip file.")]
FIELDS = ["name", "documents", "tokens"]


@app.command()
def backup(file: FileArgument, form: FormatOption = Format.table) -> None:
    """Write all corpora, own tagsets and curators' choices to one file."""
    show(annograph.backup(file, store=open_store()), form, FIELDS)


@app.command()
def restore(
    file: FileArgument,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace stored corpora of the same names.")
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """Add what a backup holds to the store."""
    show(annograph.restore(file, replace=replace, store=open_store()), form, FIELDS)
