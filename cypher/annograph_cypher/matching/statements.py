"""Whole Cypher statements for a query: to count its matches, to list them, to tabulate them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from annograph_cypher.matching.binding import Pattern, bind
from annograph_cypher.matching.catalogue import CORPUS_SHIFT, TERMINALS, TEXT_SHIFT
from annograph_cypher.matching.fields import Field, field_value
from annograph_cypher.matching.nodes import Node
from annograph_cypher.matching.normal_form import Alternative, Query
from annograph_cypher.matching.operators.operator import furthest
from annograph_cypher.matching.planner import plan
from annograph_cypher.matching.routes import subquery
from annograph_cypher.matching.scope import CORPORA, DOCUMENTS, Scope

_NOTHING = "UNWIND [] AS row // The catalogue has nothing that could match."
_CUT = "WITH row WHERE $cut[0] <= row[0] <= $cut[1]"


@dataclass(frozen=True)
class Statement:
    """It searches the documents that start in the parameter `stretches`: pairs of positions."""

    text: str
    parameters: dict[str, Any]


@dataclass(frozen=True)
class Branch:
    """One way to a share of an alternative's matches."""

    number: int
    alternative: Alternative
    pattern: Pattern
    clauses: list[str]
    cost: float

    @property
    def nodes(self) -> list[Node]:
        return [self.pattern.nodes[index] for index in self.alternative.required]

    def overlaps(self, other: "Branch") -> bool:
        return (
            self.number != other.number
            and len(self.nodes) == len(other.nodes)
            and all(map(Node.may_equal, self.nodes, other.nodes))
        )


class Compiled:
    """A query, planned for one corpus."""

    def __init__(self, query: Query, scope: Scope) -> None:
        self.query, self.scope = query, scope
        self.branches = [
            Branch(number, alternative, pattern, clauses, cost)
            for number, alternative in enumerate(query)
            for pattern in bind(alternative, scope)
            for clauses, cost in plan(pattern)
        ]
        self.cost = sum(branch.cost for branch in self.branches)
        self.divisible = all(branch.pattern.within_a_document for branch in self.branches)
        """Each match lies in one document, so documents can be searched apart."""
        self._repeats = any(a.overlaps(b) for a, b in combinations(self.branches, 2))

    @cached_property
    def reach(self) -> int | None:
        """How far beyond a match's start its nodes start at most, if that is known."""
        return furthest(branch.pattern.reach for branch in self.branches)

    @cached_property
    def count(self) -> Statement:
        """Returns the number of `matches`."""
        if not self.branches:
            return self._statement([_NOTHING, "RETURN count(*) AS matches"])
        if self._repeats:
            found = self._union("UNION", lambda branch: f"{_identity(branch)} AS match")
            return self._statement([*found, "RETURN count(*) AS matches"])
        if len(self.branches) == 1:
            return self._statement([*self.branches[0].clauses, "RETURN count(*) AS matches"])
        found = self._union("UNION ALL", lambda branch: "count(*) AS found")
        return self._statement([*found, "RETURN sum(found) AS matches"])

    @cached_property
    def cut_count(self) -> Statement:
        """Returns the number of `matches` that start in `cut`, a pair of positions.

        To find them all, the stretch has to end `reach` after the cut.
        """
        rows = self._rows(lambda branch: [_start(branch)])
        return self._statement([*rows, _CUT, "RETURN count(*) AS matches"])

    def listing(self, fields: Sequence[Field], picked: bool, cut: bool) -> Statement:
        """Returns a `row` for each match in text order, less the first `skip`, up to `limit`.

        With `picked`, only those of them whose indexes are in `picks`; with `cut`, only the matches
        that `cut_count` counts. A row is the match's first position, its nodes, the values of
        `fields` and the alternative's index.
        """

        def row(branch: Branch) -> list[str]:
            nodes = ",\n  ".join(map(_description, branch.nodes))
            values = ", ".join(self._values(branch, fields))
            return [_start(branch), f"[\n  {nodes}\n]", f"[{values}]", str(branch.number)]

        clauses = [*self._rows(row), *([_CUT] if cut else [])]
        clauses.append("WITH row ORDER BY row SKIP $skip LIMIT $limit")
        if picked:
            clauses += ["WITH collect(row) AS rows UNWIND $picks AS pick", "WITH rows[pick] AS row"]
        return self._statement([*clauses, "RETURN row"])

    def frequency(self, fields: Sequence[Field]) -> Statement:
        """Returns each `row` of values of `fields`, and its number of `matches`.

        A row ends in the item of `groups` at the number of the match's text.
        """

        def row(branch: Branch) -> list[str]:
            group = f"$groups[{_position(branch)} % {1 << CORPUS_SHIFT} / {1 << TEXT_SHIFT}]"
            return [*self._values(branch, fields), group]

        return self._statement([*self._rows(row), "RETURN row, count(*) AS matches"])

    def _values(self, branch: Branch, fields: Sequence[Field]) -> list[str]:
        return [field_value(field, branch.alternative, branch.pattern) for field in fields]

    def _rows(self, items: Callable[[Branch], list[str]]) -> list[str]:
        """Clauses that bind one `row` for each match."""

        def row(branch: Branch) -> str:
            return f"[{', '.join(items(branch))}] AS row"

        if not self.branches:
            return [_NOTHING]
        if self._repeats:
            found = self._union("UNION ALL", lambda b: f"{_identity(b)} AS match, {row(b)}")
            return [*found, "WITH match, min(row) AS row"]
        if len(self.branches) == 1:
            return [*self.branches[0].clauses, f"WITH {row(self.branches[0])}"]
        return self._union("UNION ALL", row)

    def _union(self, union: str, result: Callable[[Branch], str]) -> list[str]:
        parts = ["\n".join([*b.clauses, f"RETURN {result(b)}"]) for b in self.branches]
        return subquery([f"\n{union}\n".join(parts)], ["first", "last"])

    def _statement(self, clauses: list[str]) -> Statement:
        stretches = f"UNWIND $stretches{self.scope.suffix} AS stretch"
        text = "\n".join([stretches, "WITH stretch[0] AS first, stretch[1] AS last", *clauses])
        return Statement(text, self.scope.parameters_of(text))


def total(counts: Sequence[Statement]) -> Statement:
    """The sum of several corpora's counts, whose parameters have different suffixes."""
    if len(counts) == 1:
        return counts[0]
    union = "\nUNION ALL\n".join(count.text for count in counts)
    text = "\n".join([*subquery([union], []), "RETURN sum(matches) AS matches"])
    return Statement(text, {k: v for count in counts for k, v in count.parameters.items()})


def _identity(branch: Branch) -> str:
    return f"[{', '.join(f'{node}, {node.key}' for node in branch.nodes)}]"


def _start(branch: Branch) -> str:
    lefts = [node.left for node in branch.nodes if not node.in_catalogue]
    if len(lefts) < 2:
        return _position(branch)
    return (
        f"reduce(a = {lefts[0]}, b IN [{', '.join(lefts[1:])}] | CASE WHEN b < a THEN b ELSE a END)"
    )


def _position(branch: Branch) -> str:
    """A position in the match's document; null if it has only corpora."""
    for node in branch.nodes:
        if not node.in_catalogue:
            return node.left
    documents = [f"CASE WHEN {node}:Document THEN {node.left} END" for node in branch.nodes]
    return f"coalesce({', '.join(documents)})"


def _description(node: Node) -> str:
    """The fields of `annograph_graphstore.search.listing.MatchedNode`."""
    kinds = {TERMINALS: "Terminal", DOCUMENTS: "Document", CORPORA: "Subcorpus"}
    cases = [
        f"WHEN {node}:{kinds[at]} THEN '{kinds[at].lower()}'" for at in kinds if at in node.layers
    ]
    if node.terminal:
        return f"[{node.left}, {node.left}, 'terminal', {node.key}, {node.value}]"
    other = "'corpus'" if node.in_catalogue else "'nonterminal'"
    kind = f"CASE {' '.join(cases)} ELSE {other} END" if cases else other
    rest = ["null", "null", "null", "null", f"{node}.name"]
    if not node.in_catalogue:
        rest = [f"{node}.{key}" for key in ("layer", "rank", "gaps", "empty")]
    return f"[{', '.join([node.left, node.right, kind, node.key, node.value, *rest])}]"
