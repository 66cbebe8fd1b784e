from typing import Annotated

import typer

import annograph
from annograph.cli.application import CorpusArgument, Format, FormatOption, app
from annograph.cli.terminal import open_store, show
from annograph_base.errors import UsageError
from annograph_base.wording import counted


@app.command()
def corpora(form: FormatOption = Format.table) -> None:
    """List the stored corpora."""
    store = open_store()
    rows = annograph.corpora(store=store)
    if not rows:
        store.progress.note("Nothing is stored yet. Try `annograph demo` or `annograph load`.")
    show(rows, form, ["name", "documents", "tokens", "sentences", "layers"])


@app.command()
def info(
    corpus: CorpusArgument,
    layers: Annotated[bool, typer.Option("--layers", help="List its layers instead.")] = False,
    documents: Annotated[
        bool, typer.Option("--documents", help="List its documents and their metadata instead.")
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """List the columns of a corpus: every annotation and field of metadata."""
    if layers and documents:
        raise UsageError("Give either --layers or --documents.")
    store = open_store()
    listing = annograph.layers if layers else annograph.documents if documents else annograph.info
    rows = listing(corpus, store=store)
    if form is Format.table and not (layers or documents):
        for row in annograph.corpora(store=store):
            if row["name"] == corpus:
                sizes = (
                    counted(row[f"{unit}s"], unit) for unit in ("document", "token", "sentence")
                )
                print(f"{corpus}: {', '.join(sizes)}\n")
        show(annograph.layers(corpus, store=store), form)
        print()
    show(rows, form)


@app.command()
def delete(
    corpus: CorpusArgument,
    layer: Annotated[
        str | None, typer.Option(metavar="NAME", help="Delete only this layer.")
    ] = None,
    wait: Annotated[
        bool, typer.Option("--wait", help="Return only when a large corpus's nodes are removed.")
    ] = False,
) -> None:
    """Delete a corpus, or one of its layers."""
    annograph.delete(corpus, layer, wait=wait, store=open_store())
    print(f"Deleted '{corpus}'." if layer is None else f"Deleted layer '{layer}' of '{corpus}'.")
