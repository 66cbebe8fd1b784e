"""AQL's operators, one to a file. A new one is listed here and in `grammar.lark`."""

from collections.abc import Callable

from annograph_cypher.matching.operators.alignment import (
    LeftAlignment,
    RightAlignment,
    SameCoverage,
)
from annograph_cypher.matching.operators.arity import Arity, Root, TokenArity
from annograph_cypher.matching.operators.common_ancestor import CommonAncestor
from annograph_cypher.matching.operators.dominance import AlignedDominance, Dominance
from annograph_cypher.matching.operators.identity import Identity
from annograph_cypher.matching.operators.inclusion import Inclusion
from annograph_cypher.matching.operators.near import Near
from annograph_cypher.matching.operators.operator import Operator, Property
from annograph_cypher.matching.operators.overlap import Overlap
from annograph_cypher.matching.operators.part_of import PartOf
from annograph_cypher.matching.operators.pointing import Pointing
from annograph_cypher.matching.operators.precedence import Precedence
from annograph_cypher.matching.operators.unit_precedence import UnitPrecedence
from annograph_cypher.matching.operators.value import SameValue
from annograph_cypher.matching.syntax import Range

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
    "PartOf",
    "Pointing",
    "Precedence",
    "Root",
    "UnitPrecedence",
]
