"""AQL's operators, one to a file. A new one is listed here and in `grammar.lark`."""

from collections.abc import Callable

from cypher.aql.operators.alignment import LeftAlignment, RightAlignment, SameCoverage
from cypher.aql.operators.arity import Arity, Root, TokenArity
from cypher.aql.operators.common_ancestor import CommonAncestor
from cypher.aql.operators.dominance import AlignedDominance, Dominance
from cypher.aql.operators.identity import Identity
from cypher.aql.operators.inclusion import Inclusion
from cypher.aql.operators.near import Near
from cypher.aql.operators.operator import Operator, Property
from cypher.aql.operators.overlap import Overlap
from cypher.aql.operators.part_of import PartOf
from cypher.aql.operators.pointing import Pointing
from cypher.aql.operators.precedence import Precedence
from cypher.aql.operators.unit_precedence import UnitPrecedence
from cypher.aql.operators.value import SameValue
from cypher.aql.syntax import Range

SYMBOLS: dict[str, Operator] = {
    "_=_": SameCoverage(),
    "_i_": Inclusion(),
    "_o_": Overlap(),
    "_l_": LeftAlignment(),
    "_r_": RightAlignment(),
    "_ident_": Identity(),
    ">@l": AlignedDominance(LeftAlignment()),
    ">@r": AlignedDominance(RightAlignment()),
    "$": CommonAncestor(direct=True),
    "$*": CommonAncestor(direct=False),
    "@": PartOf(Range(1, 1)),
    "@*": PartOf(Range(1, None)),
    "==": SameValue(),
    "!=": SameValue(negated=True),
}
"""The operators that take no arguments."""

COUNTS: dict[str, Callable[[Range], Property]] = {"arity": Arity, "tokenarity": TokenArity}

__all__ = [
    "COUNTS",
    "SYMBOLS",
    "Dominance",
    "Near",
    "Pointing",
    "Precedence",
    "Root",
    "UnitPrecedence",
]
