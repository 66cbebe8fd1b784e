"""`evaluate`: one layer scored against another."""

from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show
from annograph_base.errors import UsageError

evaluate = typer.Typer(help="Score one layer of a corpus against another.", no_args_is_help=True)
app.add_typer(evaluate, name="evaluate")

ColumnOption = Annotated[str, typer.Option(metavar="COL", help="The column to score.")]
GoldOption = Annotated[str, typer.Option(metavar="COL", help="The column that is right.")]
MapOption = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="OLD=NEW", help="Rename a value in both columns. Repeatable."),
]


@evaluate.command()
def tags(
    corpus: CorpusArgument,
    gold: GoldOption,
    column: ColumnOption = "cascade_pos",
    pairs: MapOption = None,
    confusions: Annotated[
        bool, typer.Option("--confusions", help="List the errors, the commonest first.")
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """The accuracy of a column of tags."""
    renamed = _renamed(pairs)
    if confusions:
        rows = annograph.tag_confusions(corpus, column, gold, renamed=renamed, store=open_store())
    else:
        rows = [annograph.evaluate_tags(corpus, column, gold, renamed=renamed, store=open_store())]
    show(rows, form, ["found", "gold", "count"])


@evaluate.command()
def spans(
    corpus: CorpusArgument,
    gold: GoldOption,
    column: ColumnOption = "name",
    pairs: MapOption = None,
    labels: Annotated[
        str, typer.Option(metavar="A,B", help="Score these; by default, those of both columns.")
    ] = "",
    form: FormatOption = Format.table,
) -> None:
    """Precision and recall of spans, by first token (E1), by token (E2) and exactly."""
    renamed, scored = _renamed(pairs), [label.strip() for label in labels.split(",") if label]
    rows = annograph.evaluate_spans(
        corpus, column, gold, renamed=renamed, labels=scored, store=open_store()
    )
    show(rows, form)


def _renamed(pairs: list[str] | None) -> dict[str, str]:
    renamed = {}
    for pair in pairs or ():
        old, _, new = pair.partition("=")
        if not (old and new):
            raise UsageError(f"--map takes OLD=NEW, as in LOC=GEO, not {pair!r}.")
        renamed[old] = new
    return renamed
