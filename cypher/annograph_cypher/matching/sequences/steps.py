"""A pattern's row in the few shapes that a walk can follow.

Among steps there is no `Row` but as an option of a `Choice`. A `Repeat` is of one token, or else of
a `Row` that may be left out, and no label in it is known outside.
"""

from collections.abc import Sequence
from dataclasses import replace

from annograph_cypher.matching.errors import AqlSemanticError, Place
from annograph_cypher.matching.sequences.pattern import (
    ALWAYS,
    AllOf,
    AnyOf,
    Choice,
    Condition,
    Element,
    Repeat,
    Row,
    Token,
    atoms,
    conjuncts,
    length,
    references,
)

MAX_STEPS = 100
"""Neo4j takes seconds to plan more."""

_NOTHING = Row(())


def steps_of(element: Element, place: Place) -> list[Element]:
    if isinstance(element, Row):
        found = [step for part in element.parts for step in steps_of(part, place)]
    elif isinstance(element, Choice):
        found = _choice([Row(tuple(steps_of(option, place))) for option in element.options])
    elif isinstance(element, Repeat):
        found = _repeat(steps_of(element.body, place), element.least, element.most)
    else:
        found = [element]
    check_size(found, place)
    return found


def check_size(steps: Sequence[Element], place: Place) -> None:
    if sum(1 for step in steps for _ in atoms(step)) > MAX_STEPS:
        cause = (
            f"A query can have {MAX_STEPS} tokens and tags, with repeated groups written out. "
            'List words in one regular expression, as in "cat|dog", or repeat with + or *.'
        )
        raise AqlSemanticError(cause, place)


def without_tail(steps: Sequence[Element]) -> list[Element]:
    """The steps as far as a shortest match follows them."""
    found = list(steps)
    while found and isinstance(last := found[-1], Repeat):
        if last.least:
            return [*found[:-1], replace(last, most=last.least)]
        if length(Row(tuple(found[:-1])))[0] == 0:
            break
        found.pop()
    return found


def opening(element: Element) -> Condition:
    """What holds of the first token of whatever it matches."""
    return either(_first_tokens(element))


def either(tokens: Sequence[Token]) -> Condition:
    """What holds of any of the tokens, whatever the labels are bound to."""
    options = dict.fromkeys(
        AllOf(tuple(part for part in conjuncts(token.condition) if not references(part)))
        for token in tokens
    )
    return ALWAYS if ALWAYS in options else AnyOf(tuple(options))


def _first_tokens(element: Element) -> list[Token]:
    if isinstance(element, Choice):
        return [token for option in element.options for token in _first_tokens(option)]
    if isinstance(element, Repeat):
        return _first_tokens(element.body)
    if not isinstance(element, Row):
        return [element] if isinstance(element, Token) else []
    found: list[Token] = []
    for part in element.parts:
        found += _first_tokens(part)
        if length(part)[0]:
            break
    return found


def _single(steps: Sequence[Element]) -> Token | None:
    return steps[0] if len(steps) == 1 and isinstance(steps[0], Token) else None


def _choice(options: list[Row]) -> list[Element]:
    singles = [token for row in options if (token := _single(row.parts)) and not token.labels]
    if len(singles) > 1:
        merged = Token(AnyOf(tuple(token.condition for token in singles)))
        others = [row for row in options if _single(row.parts) not in singles]
        options = [Row((merged,)), *others]
    return list(options[0].parts) if len(options) == 1 else [Choice(tuple(options))]


def _repeat(body: list[Element], least: int, most: int | None) -> list[Element]:
    if most == 0 or not body:
        return []
    token, fewer = _single(body), None if most is None else most - 1
    if token and not token.labels and (least == 0 or token.condition == ALWAYS):
        return [Repeat(token, least, most)]
    if least == 0:
        return [Choice((Row(tuple(_repeat(body, 1, most))), _NOTHING))]
    # One turn stands apart: the last if it has labels, since they mean its tokens.
    labelled = any(isinstance(atom, Token) and atom.labels for atom in atoms(Row(tuple(body))))
    others: list[Element]
    if token:
        others = [Repeat(Token(token.condition), least - 1, fewer)] if fewer != 0 else []
    else:
        others = body * min(least - 1, MAX_STEPS)
        spare = None if most is None else most - least
        if spare != 0:
            others.append(Repeat(Row(tuple(body)), 0, spare))
    return [*others, *body] if labelled else [*body, *others]
