"""ANNIS's own engine imports the export, and finds in it what the files have."""

import csv
import tomllib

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


def test_annis_takes_the_settings_for_its_views(counter, tmp_path):
    first = document("a")
    first.nonterminals.append(Nonterminal("base", 0, 1, {"entity": "X"}))
    counter([first])
    (stored,) = (tmp_path / "annis").rglob("corpus-config.toml")
    views = tomllib.loads(stored.read_text(encoding="utf-8"))["visualizers"]
    assert {"kwic", "tree", "grid", "arch_dependency"} <= {view["vis_type"] for view in views}
    (tree,) = (view for view in views if view["vis_type"] == "tree")
    assert (tree["mappings"]["node_key"], tree["mappings"]["node_anno_ns"]) == (
        "cat",
        tree["layer"],
    )


def test_an_export_is_read_again(files):
    original = document("a")
    (again,) = files.read(files.write([original], "graphml"))

    def shape(each):
        def node(n):
            values = sorted((k.rpartition("::")[2], v) for k, v in n.annotations.items())
            return getattr(n, "layer", n.tok), n.left, n.right, getattr(n, "gaps", ()), values

        edges = {(str(node(e.source)), str(node(e.target)), e.component) for e in each.edges}
        return sorted(map(node, (*each.terminals, *each.nonterminals))), edges

    assert (again.name, again.texts[0].content) == ("a", original.texts[0].content)
    assert shape(again) == shape(original)
