"""`annograph load`."""

from pathlib import Path
from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, app
from annograph.cli.terminal import open_store
from annograph_base.wording import counted


@app.command()
def load(
    corpus: CorpusArgument,
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, folders, zip, tar or gz.")
    ],
    form: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help="The format, if the content does not tell."),
    ] = None,
    layer: Annotated[
        str | None, typer.Option(metavar="NAME", help="The name for the files' layer.")
    ] = None,
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Replace the whole corpus or, with --layer, that layer."),
    ] = False,
    skip_broken: Annotated[
        bool, typer.Option("--skip-broken", help="Warn of faulty sentences and files, and go on.")
    ] = False,
) -> None:
    """Load files into a corpus, all or nothing.

    Files of one document become layers over one text, in one call or in several.
    """
    loaded = annograph.load(
        corpus,
        *paths,
        format=form,
        layer=layer,
        replace=replace,
        skip_broken=skip_broken,
        store=open_store(),
    )
    done = []
    if loaded["added"]:
        done.append(f"loaded {counted(loaded['added'], 'document')}")
    if loaded["extended"]:
        done.append(f"added layers to {counted(loaded['extended'], 'document')}")
    if done:
        print(f"{' and '.join(done).capitalize()} ({loaded['layers']}).")
    else:
        print("Nothing changed: these files are already loaded.")
    size = f"{counted(loaded['documents'], 'document')} and {counted(loaded['tokens'], 'token')}"
    print(f"{corpus} has {size}.")
