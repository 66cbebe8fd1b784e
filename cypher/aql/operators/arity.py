"""`#1:arity=n,m`, `#1:tokenarity=n,m`, `#1:root`: what a node has below and above it."""

from dataclasses import dataclass

from cypher.aql.nodes import Node
from cypher.aql.operators.operator import Property, within
from cypher.aql.syntax import Range
from cypher.names import quote


@dataclass(frozen=True)
class Arity(Property):
    """How many nodes its dominance and pointing edges lead to."""

    allowed: Range

    def test(self, node: Node) -> str:
        components = [c for c in node.scope.corpus.components if node.layers & set(c.sources)]
        types = sorted({quote(component.relation) for component in components})
        edges = f"({node})-[:{'|'.join(types)}]->"
        if not types:
            return within("0", self.allowed)
        unambiguous = len(types) == 1 and not any(component.parallel for component in components)
        if unambiguous or self.allowed in (Range(0, 0), Range(1, None)):
            return within(f"COUNT {{ {edges}() }}", self.allowed)
        return within(f"COUNT {{ MATCH {edges}(target) RETURN DISTINCT target }}", self.allowed)


@dataclass(frozen=True)
class TokenArity(Property):
    """How many tokens it covers."""

    allowed: Range

    def test(self, node: Node) -> str:
        if node.in_catalogue:
            return "false"
        tokens = f"{node.right} - {node.left} + 1"
        if node.gapped:
            tokens = (
                f"reduce(tokens = {tokens}, i IN range(0, size(coalesce({node}.gaps, [])) - 2, 2) "
                f"| tokens - ({node}.gaps[i + 1] - {node}.gaps[i] + 1))"
            )
        if node.covers_tokens:
            tokens = f"CASE WHEN {node}.empty THEN 0 ELSE {tokens} END"
        return within(tokens, self.allowed)


class Root(Property):
    """No dominance edge ends in it."""

    def test(self, node: Node) -> str:
        return f"COUNT {{ ({node})<-[:HAS_CHILD]-() }} = 0"
