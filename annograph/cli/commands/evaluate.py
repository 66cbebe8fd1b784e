"""`evaluate`: one layer scored against another."""

import typer

from annograph.cli.application import app

evaluate = typer.Typer(help="Score one layer of a corpus against another.", no_args_is_help=True)
app.add_typer(evaluate, name="evaluate")
