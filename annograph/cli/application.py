"""The Typer application, and the arguments that many commands share."""

from contextlib import ExitStack
from enum import StrEnum
from typing import Annotated

import typer

import annograph

app = typer.Typer(
    help="Load annotated corpora into Neo4j, detect their tagsets, merge taggers, and search.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)

opened = ExitStack()
"""What the running command has opened."""


class Format(StrEnum):
    table = "table"
    tsv = "tsv"
    csv = "csv"
    json = "json"


CorpusArgument = Annotated[str, typer.Argument(metavar="CORPUS", help="The corpus's name.")]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the rows.")]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"annograph {annograph.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass
