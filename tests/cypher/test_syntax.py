"""Queries that are refused, and where the caret points."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annograph_cypher.languages import parse
from annograph_cypher.matching.errors import AqlError, AqlSemanticError, AqlSyntaxError


def normal_form(text):
    return parse(text, "aql").tree


SYNTAX = [
    ("", 1, "search term"),
    ('lemma="be', 7, "never closed"),
    ("lemma=/be", 7, "never closed"),
    ("pos=NN", 5, "in quotes"),
    ("pos=“NN”", 5, "straight double quotes"),
    ('cat="S" >', 10, "search term"),
    ("(tok . tok", 11, "close the parenthesis"),
    ("tok . tok)", 10, "never opened"),
    ('"of" "the"', 6, "Words in a row"),
    ("tok -> tok", 5, "needs its type"),
    ('tok ->dep[func="a" & func="b"] tok', 20, "one condition"),
    ("tok & #1:height=2", 10, "arity"),
    ("tok & #1:arity", 10, "arity=n,m"),
    ('node="x"', 1, "no value"),
    ("tok=/a(b/", 7, "never closed"),
    ("tok=/[ab/", 6, "never closed"),
    ("tok=/*a/", 6, "Nothing to repeat"),
    ("tok=/a{3,1}/", 7, "{n,m}"),
    ("tok=/[z-a]/", 7, "ends before"),
    ("tok=/a(?=b)/", 7, "lookahead"),
    (r"tok=/(a)\1/", 9, "backreferences"),
    (r"tok=/\q/", 6, "no escape"),
    ("tok ->dep[func=/(/] tok", 17, "never closed"),
    ("tok !. tok=/(/?", 13, "never closed"),
    ("(" * 50 + "tok" + ")" * 50, 41, "nested"),
    ("tok=/" + "(" * 500 + "/", 57, "nested"),
    ('"\udc80"', 2, "UTF-8"),
    ("tok | " * 4000, 20_001, "20,000 characters"),
]
SEMANTIC = [
    ("tok & tok", 7, "not connected"),
    ("tok & tok & #1 == #2", 7, "connect nothing"),
    ("tok !. tok", 8, "connect nothing"),
    ("tok & #1 . #2", 12, "no node #2"),
    ("x#tok . tok & #1 . #2", 15, "has #x, #2"),
    ("tok & (tok | node) & #1 . #2", 22, "numbers continue"),
    ("x#tok . x#tok", 9, "Two nodes"),
    ("tok . tok?", 5, "negated operator"),
    ("tok & tok? !. tok?", 12, "Only one side"),
    ("tok & a? > b?", 7, "no relation to the match"),
    ("tok !> a? & #2 == b?", 16, "connect nothing"),
    ("tok & tok?", 7, "in no relation"),
    ("tok?", 1, "not optional"),
    ('meta::genre="news"', 1, "needs a node"),
    ("tok .3,1 tok", 6, "smaller number"),
    ("tok .99999999999999999999 tok", 6, "no limit"),
    ('node >[func="x"]* tok', 6, "no range"),
    (" & ".join(["(tok | node)"] * 30), 1, "200 alternatives"),
    (" . ".join(["tok"] * 33), 193, "32 nodes"),
]


@pytest.mark.parametrize(
    ("kind", "query", "column", "words"),
    [(AqlSyntaxError, *row) for row in SYNTAX] + [(AqlSemanticError, *row) for row in SEMANTIC],
    ids=lambda value: ascii(value)[:30],
)
def test_refused(kind, query, column, words):
    with pytest.raises(kind) as caught:
        normal_form(query)
    assert words in caught.value.cause
    assert (caught.value.line, caught.value.column) == (1, column)


def test_the_caret_is_under_the_fault():
    with pytest.raises(AqlError) as caught:
        normal_form('cat="S"\r\n& #1\t> #np')
    assert str(caught.value).splitlines()[1:] == ["  & #1 > #np", "         ^^^"]
    assert str(caught.value).startswith("line 2, column 8: ")


@pytest.mark.parametrize(
    ("tight", "loose"),
    [
        ("a->dep b", "a ->dep b"),
        ("x#a&y#b&#x_i_#y", "a _i_ b"),
        ("a ->dep,2,3 b", "a ->dep 2 , 3 b"),
        ('"a"."b"', '"a" .1,1 "b"'),
        ("a .norm,2 b", "a .`norm` 2,2 b"),
        ("a_b-c !_=_ größe?", "a ! _=_ b ?"),
    ],
)
def test_spellings_of_one_relation(tight, loose):
    assert normal_form(tight)[0].links == normal_form(loose)[0].links != ()


def test_numbers_continue_through_alternatives():
    first, second = normal_form("a & b & #1 . #2 | x#c & d & #4 . #x")
    assert [(link.source, link.target) for link in first.links + second.links] == [(0, 1), (1, 0)]


PIECES = [*'"/()[]{}&|!?#:=,*.^>@$\\ \n-`', "tok", "x#", "#1", "2", "->a", "_i_", "meta::", "arity"]
PATTERN = [*"()[]{}^$*+?|\\-&~:,.=<>ax2 #", "(?", "\\p", "\\x", "[:alpha:]", "(?x)"]


@settings(max_examples=600)
@given(
    st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
    | st.lists(st.sampled_from(PATTERN), max_size=10).map(lambda parts: f"/{''.join(parts)}/")
)
def test_any_text_is_a_query_or_an_error_with_a_place(text):
    with suppress(AqlError):
        assert all(alternative.terms for alternative in normal_form(text))
