"""Which language a query is read in, and where the caret points in CQL and plain words."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annograph_cypher.languages import parse
from annograph_cypher.matching.errors import AqlError

RECOGNISED = {
    "aql": ['"the"', "house", "/the/", '"a" | "an"', '"hous.*"', "pos . lemma", 'pos="NN"'],
    "cql": [
        *('"of" "the"', '"the"%c', "[]", "[word=lemma]", '<s> "So"', '"a"+', "'of' 'the'"),
        *('a:[] "and" b:[] :: a.word=b.word', '"if" within s', '<s/> containing "if"', '@"a" []'),
        *("1:[] 2:[] & 1.tag = 2.tag", '("a" "b" | "c")', '[pos="NN"];'),
    ],
    "words": [
        *("in the", "hous*", "s?ng", "colou?", "{be} * _JJ*", "the can_MD", "colo[u,]r", "U.S."),
        *("(a|the) end", "the (_{A})+ day", "{light/V}", "do n't", "lymph node", "50 %", "$5"),
        *(
            "Hello, world!",
            "\\?",
            "as + as",
            "die Tür",
            "and/or not",
            "3.5 million",
            "(no){2,} way",
        ),
        *("dog 's", "3:30 pm", "он сказал"),
    ],
}
MEANT_AS_AQL = [
    *("pos=NN", 'cat="S" >', "tok .", "tok tok", "tok?", "node?", "lemma & pos", "cat > "),
    *("cat _i_", "lemma ->dep", "/the", "lemma .1,2", "lemma .* ", "pos $", "pos @*", '"the"?'),
    *('"a" & "b"', '"the" . ', "“the”", "meta::genre", "#1", "cat !> pos", "(lemma . pos", ""),
    *('"of" the', "lemma:arity=", 'tok ->dep[func="a" tok', "pos ^ "),
]
FAULTS = [
    ('[lemma="be"', 12, "] to close"),
    ("[lemma]", 7, "Expected = or !="),
    ('[lemma="be]', 8, "never closed"),
    ("[lemma=“be”]", 8, "straight double quotes"),
    ('[word="(a"]', 8, "never closed"),
    ('"a" "b"{3,1}', 8, "smaller number"),
    ('"a" []{0,9999999}', 10, "no limit"),
    ('"a" "b"%x', 8, "%c"),
    ('"a" "b"+*', 9, "one repetition"),
    ("[word=a.word] a:[]", 7, "No earlier token"),
    ("a:[] a:[]", 6, "taken"),
    ('"a" "b" within 5', 16, "[]{0,5}"),
    ("<s> </s>", 1, "no token"),
    ('<s> ("a" </s> | "b")', 12, "same parentheses"),
    ("(" * 30 + "[]" + ")" * 30, 22, "nested"),
    ("(a|the end", 1, "never closed"),
    ("the {be", 5, "{lemma}"),
    ("a b_", 3, "word_TAG"),
]


@pytest.mark.parametrize("syntax", RECOGNISED)
def test_recognised(syntax):
    found = {query: parse(query).syntax for query in RECOGNISED[syntax]}
    assert found == dict.fromkeys(RECOGNISED[syntax], syntax)


@pytest.mark.parametrize("query", MEANT_AS_AQL)
def test_broken_aql_is_never_searched_as_words(query):
    with pytest.raises(AqlError):
        parse(query)


@pytest.mark.parametrize(("query", "column", "words"), FAULTS, ids=range(len(FAULTS)))
def test_an_error_is_in_the_language_that_was_meant(query, column, words):
    with pytest.raises(AqlError) as caught:
        parse(query)
    assert (words in caught.value.cause, caught.value.column) == (True, column), caught.value


PIECES = [*"\"'[](){}<>/|&!?*+@:,._%=\\ ", '"a"', "[]", "s", "1", "</s>", "within", "::", "%c"]


@settings(max_examples=500)
@given(
    st.lists(st.sampled_from(PIECES), max_size=9).map("".join),
    st.sampled_from([None, "cql", "words"]),
)
def test_any_text_is_a_query_or_an_error_with_a_place(text, syntax):
    with suppress(AqlError):
        assert parse(text, syntax).variables
