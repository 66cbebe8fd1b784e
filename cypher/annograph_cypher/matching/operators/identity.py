"""`a _ident_ b`: one node, under whatever keys."""

from annograph_cypher.matching.nodes import Node
from annograph_cypher.matching.operators.operator import Operator
from annograph_cypher.matching.routes import Route, Same
from annograph_cypher.matching.scope import Layers, Scope


class Identity(Operator):
    def narrow(self, a: Layers, b: Layers, scope: Scope) -> tuple[Layers, Layers]:
        return a & b, a & b

    def test(self, a: Node, b: Node) -> str:
        return f"{a} = {b}"

    def test_cost(self, a: Node, b: Node) -> float:
        return 0

    def selectivity(self, a: Node, b: Node) -> float:
        return 1 / a.scope.size(a.layers | b.layers)

    def reach(self, a: Node, b: Node) -> int | None:
        return 0

    def routes(self, a: Node, b: Node, forward: bool) -> list[Route]:
        return [Same(a if forward else b)]
