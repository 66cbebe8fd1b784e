"""What results show of a match beyond its text: annotations of its nodes."""

from dataclasses import dataclass

from annograph_cypher.matching.binding import Pattern
from annograph_cypher.matching.catalogue import TERMINALS, Column, Corpus
from annograph_cypher.matching.nodes import Node, all_of
from annograph_cypher.matching.normal_form import Alternative
from annograph_cypher.matching.routes import between
from annograph_cypher.matching.scope import layer_of, named
from annograph_cypher.matching.syntax import Annotation, Term
from annograph_cypher.matching.terms import Candidates
from annograph_cypher.matching.values import Selection
from annograph_cypher.names import quote


@dataclass(frozen=True)
class Field:
    variable: str
    """A node's name, or its number within its alternative."""
    annotation: str | None = None
    """None is the annotation that the node matched."""

    def index(self, alternative: Alternative) -> int | None:
        for index in alternative.required:
            if self.variable in (alternative.variable(index), str(index + 1)):
                return index
        return None

    def columns(self, corpus: Corpus) -> list[Column]:
        """The columns that it may mean; first the one that has the name as its label."""
        found = named(corpus, Annotation.called(self.annotation or "tok"))
        return sorted(found, key=lambda column: column.label != self.annotation)


def field_value(field: Field, alternative: Alternative, pattern: Pattern) -> str:
    """The value, or for a nonterminal that lacks the annotation a list of its tokens' values."""
    if (index := field.index(alternative)) is None:
        return "null"
    node = pattern.nodes[index]
    if field.annotation is None and node.value != "null":
        return node.value
    columns = field.columns(node.scope.corpus)
    options = [_own(node, column) for column in columns if layer_of(column) in node.layers]
    of_tokens = [column for column in columns if layer_of(column) == TERMINALS]
    if of_tokens and not node.terminal and not node.in_catalogue:
        options.append(_covered(node, of_tokens[0]))
    return f"coalesce({', '.join(options)})" if len(options) > 1 else [*options, "null"][0]


def _own(node: Node, column: Column) -> str:
    annotation = Annotation.called(column.label)
    term = Term("annotation", annotation, None, False, annotation.place)
    candidates = Candidates(node.scope, term, [Selection(column, column.count, None)])
    reader = candidates.node(node.number, candidates.layers)
    guard = all_of(reader.guard(reader.facets[0], node.layers))
    return reader.value if guard == "true" else f"CASE WHEN {guard} THEN {reader.value} END"


def _covered(node: Node, column: Column) -> str:
    tests = [between("t", node.left, node.right), *node.covers_tokens]
    if node.gapped:
        tests.append(
            f"none(i IN range(0, size(coalesce({node}.gaps, [])) - 2, 2) "
            f"WHERE {node}.gaps[i] <= t.left <= {node}.gaps[i + 1])"
        )
    return (
        "COLLECT { MATCH (t:Terminal) USING INDEX SEEK t:Terminal(left) "
        f"WHERE {all_of(tests)} RETURN t.{quote(column.key)} ORDER BY t.left }}"
    )
