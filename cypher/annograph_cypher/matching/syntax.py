"""The tree of a query."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from annograph_cypher.matching.errors import Place

if TYPE_CHECKING:
    from annograph_cypher.matching.operators.operator import Operator, Property


@dataclass(frozen=True)
class Range:
    least: int = 1
    most: int | None = 1
    """None is unlimited."""


@dataclass(frozen=True)
class Value:
    """What an annotation's value must be, or with `negated` must not be."""

    text: str
    regex: bool
    negated: bool
    place: Place


@dataclass(frozen=True)
class Annotation:
    namespace: str | None
    name: str
    value: Value | None
    place: Place

    @classmethod
    def called(cls, name: str) -> Annotation:
        """From `name` or `namespace:name`, outside a query."""
        namespace, _, bare = name.rpartition(":")
        return cls(namespace or None, bare, None, Place(0, len(name), name))

    @property
    def qualified(self) -> str:
        return f"{self.namespace}:{self.name}" if self.namespace else self.name


TermKind = Literal["node", "tok", "text", "annotation", "concept"]
"""`text` is a bare value, which finds the units of segmentations as well as tokens."""


@dataclass(frozen=True)
class Term:
    """A query node."""

    kind: TermKind
    annotation: Annotation
    variable: str | None
    optional: bool
    place: Place


@dataclass(frozen=True)
class Reference:
    """`#2` or `#np`."""

    name: str
    place: Place


@dataclass(frozen=True)
class Relation:
    source: Term | Reference
    operator: Operator
    target: Term | Reference
    negated: bool
    place: Place


@dataclass(frozen=True)
class Constraint:
    """`#1:root` and its like."""

    node: Reference
    property: Property


@dataclass(frozen=True)
class Metadata:
    """`meta::name=value`."""

    annotation: Annotation


@dataclass(frozen=True)
class And:
    parts: tuple[Expression, ...]


@dataclass(frozen=True)
class Or:
    parts: tuple[Expression, ...]


Atom = Term | Reference | Relation | Constraint | Metadata
Expression = Atom | And | Or
