"""`annotate`: the German cascade."""

from pathlib import Path
from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show
from annograph_base.errors import UsageError
from annograph_detectors.cascade.steps import STEPS


def _print_grammar(asked: bool) -> None:
    if asked:
        print(annograph.chunk_grammar(), end="")
        raise typer.Exit


def _print_list(name: str | None) -> None:
    if name is not None:
        print(*annograph.word_list(name), sep="\n")
        raise typer.Exit


@app.command(context_settings={"allow_extra_args": True})
def annotate(
    context: typer.Context,
    corpus: CorpusArgument,
    steps: Annotated[
        list[str] | None,
        typer.Option(metavar="STEP,...", help=f"Run only some of: {', '.join(STEPS)}."),
    ] = None,
    lists: Annotated[
        list[str] | None,
        typer.Option(
            "--list",
            metavar="NAME=FILE",
            help="Extend a word list, such as companies, places or abbreviations. Repeatable.",
        ),
    ] = None,
    grammar: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Chunk with these rules.")
    ] = None,
    show_learnt: Annotated[
        bool,
        typer.Option(
            "--show-learnt", help="Print the names that the corpus teaches; change nothing."
        ),
    ] = False,
    show_list: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", callback=_print_list, is_eager=True, help="Print a word list."
        ),
    ] = None,
    show_grammar: Annotated[
        bool,
        typer.Option(
            "--show-grammar", callback=_print_grammar, is_eager=True, help="Print the chunk rules."
        ),
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """Find sentences, names, parts of speech, phrases and clauses in German text."""
    # `--steps names tags` leaves the further steps as extra arguments.
    if context.args and not steps:
        raise UsageError(f"Unexpected argument {context.args[0]!r}. Name steps after --steps.")
    files: dict[str, list[str]] = {}
    for item in lists or ():
        name, _, file = item.partition("=")
        if not file:
            raise UsageError(f"--list takes NAME=FILE, as in companies=firms.txt, not {item!r}.")
        files.setdefault(name, []).append(file)
    if show_learnt:
        rows = annograph.learnt_lists(corpus, lists=files, store=open_store())
        show(rows, form, ["list", "entry", "evidence", "count"])
    else:
        asked = [*(steps or ()), *context.args]
        rows = annograph.annotate(corpus, asked, lists=files, grammar=grammar, store=open_store())
        show(rows, form, ["layer", "column", "value", "count"])
