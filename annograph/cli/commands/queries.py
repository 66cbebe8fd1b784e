from typing import Annotated

import typer

import annograph
from annograph.cli.application import Format, FormatOption, app
from annograph.cli.terminal import TerminalProgress, show


@app.command()
def queries(
    recent: Annotated[bool, typer.Option("--recent", help="List the last searches.")] = False,
    forget: Annotated[str | None, typer.Option(metavar="NAME", help="Remove a kept query.")] = None,
    form: FormatOption = Format.table,
) -> None:
    """List the queries that `search --save` has kept, or the recent ones."""
    if forget is not None:
        annograph.forget_query(forget)
        return
    rows = annograph.recent_queries() if recent else annograph.kept_queries()
    if form is Format.table:
        used = {name for row in rows for name, value in row.items() if value is not None}
        rows = [{name: value for name, value in row.items() if name in used} for row in rows]
    show(rows, form)
    if not rows:
        TerminalProgress().note("None yet. `annograph search CORPUS QUERY --save NAME` keeps one.")
