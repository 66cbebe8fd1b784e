"""`agreement`: between tools or annotators."""

from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show


@app.command()
def agreement(
    corpus: CorpusArgument,
    columns: Annotated[
        list[str] | None,
        typer.Argument(metavar="[COL[+COL]]...", help="Each tool's or annotator's columns."),
    ] = None,
    tools: Annotated[
        list[str] | None,
        typer.Option("--tool", metavar="COL[+COL]", help="The same, as `merge` takes them."),
    ] = None,
    confusions: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="List each pair's N commonest confusions instead."),
    ] = None,
    by_value: Annotated[
        bool, typer.Option("--by-value", help="Compare the values, even across tagsets.")
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """Raw agreement, Cohen's and Fleiss's kappa and Krippendorff's alpha between columns.

    Columns of different tagsets are compared by what their tags mean.
    """
    names, store = [*(columns or ()), *(tools or ())], open_store()
    if confusions is None:
        show(annograph.agreement(corpus, names, by_value=by_value, store=store), form)
    else:
        rows = annograph.confusions(corpus, names, confusions, by_value=by_value, store=store)
        show(rows, form, ["first", "second", "first_says", "second_says", "count", "share"])
