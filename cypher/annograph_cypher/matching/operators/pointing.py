"""`a ->type b`, `a ->type n,m b`, `a ->type[func="x"] b`: pointing relations lead to `b`."""

from annograph_cypher.matching.catalogue import Component
from annograph_cypher.matching.operators.edges import Edges


class Pointing(Edges):
    def follows(self, component: Component) -> bool:
        return not component.dominance and component.name == self.name
