"""`annograph validate`."""

from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show
from annograph_base.errors import AnnographError
from annograph_base.wording import counted

_FIELDS = ("axiom", "document", "token", "words", "kind", "layer", "fault", "position", "node")


@app.command()
def validate(
    corpus: CorpusArgument,
    limit: Annotated[int, typer.Option(min=1, help="The most nodes to list for an axiom.")] = 100,
    form: FormatOption = Format.table,
) -> None:
    """Check a corpus against POWLA's axioms, and list the nodes that break one."""
    store = open_store()
    rows = annograph.validate(corpus, limit=limit, store=store)
    if rows or form != Format.table:
        show(rows, form, _FIELDS)
    else:
        print(f"{corpus} is valid: it meets all of POWLA's axioms.")
    if rows:
        broken = counted(len({row["axiom"] for row in rows}), "axiom")
        raise AnnographError(
            f"{corpus} breaks {broken} of POWLA. Correct the nodes, or load it with --replace."
        )
