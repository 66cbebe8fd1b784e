"""Reading a file by its content, and a document's spans and edges as plain values."""

from tests.loader.assembly.files import covered, read, save


def loaded(folder, name, content, **options):
    """The documents of one file, and what the user was told."""
    return read(save(folder, {name: content}) / name, **options)


def spans(document, name):
    nodes = (*document.terminals, *document.nonterminals)
    found = [
        (covered(document, node), value)
        for node in nodes
        for key, value in node.annotations.items()
        if key.rpartition("::")[2] == name
    ]
    return sorted(found)


def edges(document, kind):
    """Source, target and labels; `>` is dominance."""
    found = [
        (covered(document, edge.source), covered(document, edge.target), *edge.annotations.values())
        for edge in document.edges
        if (">" if edge.dominance else edge.component) == kind
    ]
    return sorted(found)
