"""Very long values, and patterns on which backtracking would not end."""

import pytest

import annograph
from annograph_graphstore.catalogue import counts, indexes
from annograph_graphstore.writing.change import change
from annograph_loader.document.model import Document, Edge, Nonterminal, Terminal, Text

START = "a" * 2500
VALUES = [START + "ferry", START + "bus", "a" * 1900, "a" * 60, "ferry"]
CONDITIONS = [
    ("=/.*ferry/", 2),
    ("!=/.*ferry/", 3),
    ("=/a+/", 2),
    ("=/(.*){20}x/", 0),
    ("=/(.*){20}s/", 1),
    ("!=/(a+)+/", 3),
    (f'="{START}bus"', 1),
    (f'!="{"a" * 1900}"', 4),
]


@pytest.fixture(scope="module", params=["listed", "sampled"])
def corpus(store, request):
    name = f"test_hard_{request.param}"
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "sampled":
            patch.setattr(counts, "MANY_VALUES", 0)
            patch.setattr(counts, "MOSTLY_DIFFERENT", 0)
        else:
            patch.setattr(indexes, "INDEXED_FROM", 1)
            patch.setattr(indexes, "FEWEST", 1)
        with change(store, name, create=True, fresh=True) as changing:
            for number, value in enumerate(VALUES):
                words = [Terminal(0, value, 0, len(value), {"note": value})]
                span = Nonterminal("text", 0, 0, {"remark": value})
                edge = Edge(span, words[0], "text", "link", False, {"why": value})
                parts = [Text(value)], words, [span], [edge], {"abstract": value}
                changing.append(Document(f"d{number}", "text", *parts))
    yield name
    annograph.delete(name, store=store)


@pytest.mark.parametrize(
    "query", ["tok{}", "note{}", "remark{}", "node ->link[why{}] tok", "tok & meta::abstract{}"]
)
def test_a_value_is_seen_whole_and_every_pattern_ends(store, corpus, query):
    found = [annograph.count(corpus, query.format(c), store=store) for c, _ in CONDITIONS]
    assert found == [count for _, count in CONDITIONS]


def test_in_cql_and_in_choosing_documents(store, corpus):
    assert annograph.count(corpus, '[note=".*FERRY"%c & word!="(.*){20}x"]', store=store) == 2
    assert annograph.count(corpus, "tok", where="abstract=/(.*){20}ferry/", store=store) == 2


@pytest.mark.parametrize(
    ("case", "query", "count"),
    [
        ("long_metadata", "tok & meta::abstract=/ferry.*/", 2),
        ("long_word.conllu", "/(.*){20}x/", 0),
    ],
)
def test_the_reference_cases(store, data, name, case, query, count):
    annograph.load(name, data / "cases" / "store" / case, store=store)
    assert annograph.count(name, query, store=store) == count
