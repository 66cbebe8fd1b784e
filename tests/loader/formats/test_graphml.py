"""ANNIS's own engine imports the export, and finds in it what the files have."""

import csv

import pytest

from annograph_loader.document.model import Nonterminal
from annograph_loader.format import Writing
from annograph_loader.formats import writers
from tests.graphstore.samples import add_layer, document
from tests.loader.assembly.files import read

annis = pytest.importorskip("graphannis.cs")


@pytest.fixture
def counter(tmp_path):
    with annis.CorpusStorageManager(str(tmp_path / "annis")) as storage:

        def imported(documents):
            with (tmp_path / "c.graphml").open("w", encoding="utf-8") as out:
                writers()["graphml"].write(documents, out, Writing("c"))
            storage.import_from_fs(str(tmp_path / "c.graphml"), annis.ImportFormat.GraphML, "c")
            return lambda query: storage.count("c", query)

        yield imported


def test_a_small_corpus(counter):
    first = add_layer(document("a/b"), "tagger", "X")
    first.nonterminals.append(Nonterminal("base", 1, 1, {"trace": "*"}, empty=True))
    count = counter([first, document("a/b", "<&> \x01 again", part=1), document("a/b")])
    expected = {
        "tok": 11,
        '"barks" . "<&>"': 1,
        'cat="NP" >[func="NK"] tok': 6,
        'cat="X" _i_ "dog"': 1,
        'tagger:pos="X"': 4,
        'tok ->dep[func="x"] tok': 8,
        "node ->coref tok": 2,
        'trace="*"': 1,
        'tok @* genre="test"': 11,
        'annis:doc="a/b"': 2,
    }
    assert {query: count(query) for query in expected} == expected


def test_gentle_gives_the_reference_counts(counter, data):
    count = counter(read(data / "gentle" / "gentle-relannis.zip")[0])
    with (data / "gentle" / "queries.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    expected = {row["aql"]: int(row["count"]) for row in rows if row["count"] != "error"}
    assert {query: count(query) for query in expected} == expected
