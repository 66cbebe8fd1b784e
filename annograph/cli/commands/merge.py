"""`tag`, `merge` and `olia translate`: several taggers together."""

from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.commands.olia import olia
from annograph.cli.terminal import open_store, show
from annograph_base.errors import UsageError


@app.command()
def tag(
    corpus: CorpusArgument,
    tools: Annotated[
        list[str],
        typer.Option(
            "--tool",
            metavar="NAME[=COMMAND]",
            help="hanta, spacy:MODEL, udpipe:FILE, transformers:MODEL, or a command that reads a "
            "word a line and writes a table or CoNLL-U. Repeatable.",
        ),
    ],
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="Stop a command that is silent for so long. [default: 60, more for long texts]",
        ),
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Run taggers side by side on the stored tokens, and store their tags, trees and names."""
    show(annograph.tag(corpus, tools, timeout=timeout, store=open_store()), form)


@app.command()
def merge(
    corpus: CorpusArgument,
    tools: Annotated[
        list[str] | None,
        typer.Option("--tool", metavar="COL[+COL]", help="The columns of one tool. Repeatable."),
    ] = None,
    strategy: Annotated[
        str, typer.Option(metavar="NAME", help="credibility, or paper for a plain vote.")
    ] = "credibility",
    weights: Annotated[
        list[str] | None,
        typer.Option("--weight", metavar="TOOL=N", help="Set weights yourself; the rest get 1."),
    ] = None,
    calibrate: Annotated[
        str | None,
        typer.Option(metavar="CORPUS:COL", help="Learn from gold that the same tools have tagged."),
    ] = None,
    as_model: Annotated[
        str | None,
        typer.Option("--as", metavar="MODEL", help="Also write the best tag of this tagset."),
    ] = None,
    agreement: Annotated[
        bool, typer.Option(help="Let case, number and gender agree within noun phrases.")
    ] = True,
    gold: Annotated[
        str | None,
        typer.Option(metavar="COL[+COL]", help="Score each tool and the merge against this."),
    ] = None,
    by_number: Annotated[
        bool, typer.Option("--by-number", help="With --gold, also score by number of tools.")
    ] = False,
    by_value: Annotated[
        bool,
        typer.Option("--by-value", help="Vote on the values as they are, as for lemmas and names."),
    ] = False,
    layer: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The layer to write, or to look into. [default: merged]"),
    ] = None,
    explain: Annotated[
        str | None,
        typer.Option(metavar="DOCUMENT:N", help="Show the vote on a document's Nth token."),
    ] = None,
    disagreements: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="List the N tokens with the lowest confidence."),
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Merge the tags of several tools, whatever their tagsets, into the column `merged`.

    Lemmas and named entities are merged by their values, into `merged_values` and `merged_spans`.
    Without --tool, --explain and --disagreements look into the merge that is stored.
    """
    if sum(option is not None for option in (gold, explain, disagreements)) > 1:
        raise UsageError("--gold, --explain and --disagreements each print a table. Choose one.")
    if tools or weights or calibrate or as_model or (explain, disagreements) == (None, None):
        scores = annograph.merge(
            corpus,
            tools or [],
            strategy=strategy,
            weights=dict(map(_weight, weights or ())),
            calibrate=calibrate,
            as_model=as_model,
            agreement=agreement,
            gold=gold,
            by_number=by_number,
            by_value=by_value,
            layer=layer,
            store=open_store(),
        )
        if (explain, disagreements) == (None, None):
            show(scores, form)
    if explain is not None:
        rows = annograph.explain_merge(corpus, explain, layer=layer, store=open_store())
        if form is Format.table:
            rows = [{k.removeprefix("vote:"): value for k, value in row.items()} for row in rows]
        show(rows, form, ["property", "description", "score", "kept", "ruled_out_by"])
    if disagreements is not None:
        rows = annograph.disagreements(corpus, disagreements, layer=layer, store=open_store())
        if form is Format.table:
            rows = [
                {k: v for k, v in row.items() if k not in ("position", "votes")} for row in rows
            ]
        show(rows, form)


def _weight(given: str) -> tuple[str, float]:
    tool, _, number = given.rpartition("=")
    try:
        return tool, float(number)
    except ValueError:
        raise UsageError(f"--weight takes TOOL=NUMBER, as in hanta=2, not '{given}'.") from None


@olia.command(context_settings={"ignore_unknown_options": True})
def translate(
    tags: Annotated[list[str], typer.Argument(metavar="TAG...", help="Tags of the first model.")],
    source: Annotated[str, typer.Option("--from", metavar="MODEL", help="Their model.")],
    target: Annotated[str, typer.Option("--to", metavar="MODEL", help="The model wanted.")],
    form: FormatOption = Format.table,
) -> None:
    """Convert tags into another tagset, and say what is lost."""
    store = open_store()
    show([annograph.translate(tag, source, target, store=store) for tag in tags], form)
