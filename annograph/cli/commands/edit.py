"""`annograph edit`, `undo`, `history` and `refresh`."""

import sys
from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.search_options import (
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
from annograph.cli.terminal import open_store, show
from annograph_base.wording import counted

SHOWN = 50

User = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Who the history names. Default: ANNOGRAPH_USER, or your login name."
    ),
]


@app.command()
def edit(
    call: typer.Context,
    corpus: CorpusArgument,
    query: Query,
    values: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NODE:NAME=VALUE",
            help="A new value: 1:upos=NOUN, or for an edge 1-2:func=obj. May be repeated.",
        ),
    ] = None,
    unset: Annotated[
        list[str] | None,
        typer.Option(metavar="NODE:NAME", help="An annotation to remove. May be repeated."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show each line before and after; change nothing.")
    ] = False,
    limit: Annotated[
        int | None,
        typer.Option(
            "--show",
            metavar="N",
            min=0,
            help=f"The lines of a dry run. Default: {SHOWN} in a table.",
        ),
    ] = None,
    user: User = None,
    syntax: SyntaxOption = None,
    matching: MatchingOption = None,
    where: Where = None,
    ignore_case: IgnoreCase = False,
    ignore_diacritics: IgnoreDiacritics = False,
    timeout: Timeout = None,
    form: FormatOption = Format.table,
) -> None:
    """Change annotations of all that a query matches. `undo` takes it back."""
    text, options = asked(query, call.params)
    if limit is None and form is Format.table:
        limit = SHOWN
    assignments = [*(values or ()), *(f"{name.removesuffix('=')}=" for name in unset or ())]
    done = annograph.edit(
        corpus,
        text,
        assignments,
        dry_run=dry_run,
        limit=limit if dry_run else 0,
        user=user,
        **options,
    )
    lines = done.pop("lines")
    matches = f"{done['matches']:,} {'match' if done['matches'] == 1 else 'matches'}"
    size = f"{counted(done['changes'], 'value')} in {matches}"
    if dry_run:
        show(lines, form, lines.fields)
        cut = f" The first {len(lines):,} are shown." if len(lines) < done["changes"] else ""
        print(f"This would change {size}.{cut}", file=sys.stderr)
    elif form is not Format.table:
        show([done], form)
    elif done["edit"]:
        print(f"Edit {done['edit']} changed {size}. `annograph undo {corpus}` takes it back.")
    else:
        print(f"Nothing changed: {size}.")


@app.command()
def undo(
    corpus: CorpusArgument,
    force: Annotated[
        bool,
        typer.Option("--force", help="If Cypher has changed some of its values, undo the others."),
    ] = False,
    user: User = None,
    form: FormatOption = Format.table,
) -> None:
    """Take the last edit back. Again, the one before."""
    done = annograph.undo(corpus, force=force, user=user, store=open_store())
    if form is Format.table:
        restored = counted(done["restored"], "value")
        print(f"Undid edit {done['edit']} ({done['set']}), and restored {restored}.")
    else:
        show([done], form)


@app.command()
def history(
    corpus: CorpusArgument,
    number: Annotated[
        int | None, typer.Option("--edit", metavar="N", help="List the values that one changed.")
    ] = None,
    limit: Limit = None,
    form: FormatOption = Format.table,
) -> None:
    """List who changed what, and when."""
    rows = annograph.history(corpus, number, limit=limit, store=open_store())
    show(rows, form, rows.fields)


@app.command()
def refresh(corpus: CorpusArgument, form: FormatOption = Format.table) -> None:
    """Bring the catalogue up to date, after another client has written to the graph."""
    rows = annograph.refresh(corpus, store=open_store())
    if rows or form is not Format.table:
        show(rows, form, rows.fields)
    else:
        print("Every column has the values that the catalogue listed.")
