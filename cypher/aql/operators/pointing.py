"""`a ->type b`, `a ->type n,m b`, `a ->type[func="x"] b`: pointing relations lead to `b`."""

from cypher.aql.operators.edges import Edges
from cypher.catalogue import Component


class Pointing(Edges):
    def follows(self, component: Component) -> bool:
        return not component.dominance and component.name == self.name
