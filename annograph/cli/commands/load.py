"""`annograph load`."""

from pathlib import Path
from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, app
from annograph.cli.terminal import open_store
from annograph_base.errors import UsageError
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
    words: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN", help="The column or field with the words: its name, or its number."
        ),
    ] = None,
    tier: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A tier that holds the words. Repeat it for each."),
    ] = None,
    marker: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ROLE=MARKER", help="The marker of a line in a glossed text. Repeat it."
        ),
    ] = None,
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
        words=words,
        tiers=tier or (),
        markers=_markers(marker or []),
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


def _markers(given: list[str]) -> dict[str, str]:
    pairs = [each.partition("=")[::2] for each in given]
    if not all(role and marker for role, marker in pairs):
        raise UsageError("--marker takes ROLE=MARKER.")
    return dict(pairs)
