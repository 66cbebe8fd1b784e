import re
import zipfile
from collections import Counter

import pytest

from annograph_base.errors import InputError
from annograph_loader.formats.graphs.relannis import tables as annis_tables
from tests.loader.formats.multilayer.reading import SAMPLES, edited, links, read, spans, words

CORPUS = "relannis/corpus.annis"


def test_escapes_namespaces_and_metadata():
    first, second = read(SAMPLES / CORPUS, "relannis")
    assert [words(first), words(second)] == ["5 $ it's", "NULL"]
    assert first.terminals[1].annotations == {"pos": "$", "stts::pos": "NN"}
    assert first.nonterminals[0].annotations == {"cat": "NP", "other::cat": "N"}
    assert (first.metadata, first.corpus_metadata) == ({"meta::year": "1999"}, {"licence": "free"})
    assert first.subcorpora[0].metadata == {"genre": "news"}


def test_one_name_in_two_subcorpora():
    documents = read(SAMPLES / CORPUS, "relannis")
    assert [([s.name for s in d.subcorpora], d.name) for d in documents] == [
        (["a"], "doc"),
        (["b"], "doc"),
    ]


def test_texts_and_segmentations():
    document = read(SAMPLES / CORPUS, "relannis")[0]
    assert [(text.name, text.first) for text in document.texts] == [("first", 0), ("second", 2)]
    (unit,) = (node for node in document.nonterminals if node.segmentation)
    assert (unit.segmentation, unit.tok, unit.left) == ("norm", "it is", 2)


def test_twins_and_repeats_are_one_edge():
    document = read(SAMPLES / CORPUS, "relannis")[0]
    assert [(e.layer, e.component, e.target.tok, e.annotations) for e in document.edges] == [
        ("syntax", "", "5", {}),
        ("syntax", "edge", "$", {"func": "HD"}),
        ("dep", "dep", "5", {"func": "nummod"}),
    ]


def test_rows_on_disk_give_the_same(monkeypatch):
    expected = repr(read(SAMPLES / CORPUS, "relannis"))
    monkeypatch.setattr(annis_tables, "_BUFFERED_ROWS", 3)
    assert repr(read(SAMPLES / CORPUS, "relannis")) == expected


def test_version_3_2(tmp_path):
    tables = {
        "corpus": ["0 top CORPUS NULL 0 3", "1 doc DOCUMENT NULL 1 2"],
        "text": ["7 text a_bc"],
        "node": [
            "0 7 1 token t1 0 1 0 NULL NULL NULL true a",
            "1 7 1 token t2 2 4 1 NULL NULL NULL true bc",
            "2 7 1 tiger n 0 4 NULL NULL NULL NULL true NULL",
            "3 7 1 tiger u 2 4 NULL norm 0 0 true NULL",
        ],
        "node_annotation": ["2 tiger cat S", "3 tiger norm BC"],
        "component": ["0 d tiger edge"],
        "rank": ["10 13 2 0 NULL", "11 12 1 0 10"],
        "edge_annotation": ["11 tiger func HD"],
    }
    for name, rows in tables.items():
        (tmp_path / f"{name}.tab").write_text("\n".join(rows).replace(" ", "\t"))
    warnings = []
    (document,) = read(tmp_path / "corpus.tab", "relannis", warnings)
    assert spans(document, "cat") == [("S", "a bc")]
    assert links(document, "edge") == [("a bc", "bc")]
    assert document.edges[0].annotations == {"func": "HD"}
    assert document.nonterminals[1].tok == "BC"
    assert "corpus_annotation.tab" in warnings[0]


def test_offsets_in_utf_16_units(tmp_path):
    copy = edited(tmp_path, "relannis/text.annis", "5 ", "😀 ")
    nodes = copy / "relannis/node.annis"
    text = nodes.read_text().replace("\t5\t", "\t😀\t").replace("t2\t2\t3", "t2\t3\t4")
    nodes.write_text(text, encoding="utf-8")
    assert read(copy / CORPUS, "relannis")[0].terminals[1].start == 2


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("node", "t2\t2", "t2\tx", "node.annis, line 3: 'x' is not a number"),
        ("node", "9\t0\t4", "9\t0\t8", "line 2: there is no document 8"),
        ("node_annotation", "3\tother", "33\tother", "line 4: there is no node 33"),
        ("rank", "2\t5\t1", "2\t55\t1", "rank.annis, line 7: its parent 55"),
        ("text", "\tsecond", "", "text.annis, line 2: 3 fields instead of 4"),
    ],
)
def test_faults_name_their_line(tmp_path, table, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited(tmp_path, f"relannis/{table}.annis", old, new) / CORPUS, "relannis")


def test_nothing_to_import(tmp_path):
    for table in ("corpus", "text", "node"):
        (tmp_path / f"{table}.annis").touch()
    with pytest.raises(InputError, match="no nodes to import"):
        read(tmp_path / "corpus.annis", "relannis")


@pytest.fixture(scope="module")
def folder(data, tmp_path_factory):
    target = tmp_path_factory.mktemp("gentle")
    for form in ("relannis", "paula"):
        with zipfile.ZipFile(data / "gentle" / f"gentle-{form}.zip") as archive:
            archive.extractall(target / form)
    return target


@pytest.fixture(scope="module")
def documents(folder):
    return read(folder / CORPUS, "relannis")


def test_gentle_against_its_tables(folder, documents):
    def table(name):
        text = (folder / f"relannis/{name}.annis").read_text(encoding="utf-8")
        return [line.split("\t") for line in text.split("\n") if line]

    assert len(documents) == 26
    assert sum(len(d.terminals) for d in documents) == 17_799
    assert sum(len(d.terminals) + len(d.nonterminals) for d in documents) == 72_253
    layers = Counter(node.layer for d in documents for node in d.nonterminals)
    assert layers == Counter(row[3] for row in table("node") if row[7] == "NULL")
    nodes = [node for d in documents for node in d.terminals + d.nonterminals]
    assert sum(len(node.annotations) for node in nodes) == len(table("node_annotation"))

    kinds = {row[0]: tuple(row[1:]) for row in table("component")}
    ranks = {row[0]: row for row in table("rank")}
    listed = {(kinds[r[4]], ranks[r[5]][3], r[3]) for r in ranks.values() if r[5] != "NULL"}
    found = Counter()
    for edge in (edge for d in documents for edge in d.edges):
        for name in {edge.component or "NULL", "NULL"} if edge.dominance else {edge.component}:
            found["d" if edge.dominance else "p", edge.layer, name] += 1
    assert found == Counter(kind for kind, _, _ in listed)


def test_gentle_as_paula_is_the_same_graph(folder, documents):
    def shape(document):
        def label(item):
            """Without what the copies differ in: namespaces, and how far signals reach."""
            pairs = ((re.sub(".*::", "", key), value) for key, value in item.annotations.items())
            return frozenset(pair for pair in pairs if pair[0].lower() != "mseg")

        nodes = [*document.terminals, *(n for n in document.nonterminals if n.layer != "rst")]
        return (
            [terminal.tok for terminal in document.terminals],
            Counter((node.left, node.right, label(node)) for node in nodes),
            Counter(label(node) for node in document.nonterminals if node.layer == "rst"),
            Counter((e.component, e.dominance, label(e)) for e in document.edges),
            document.metadata,
            document.corpus_metadata,
        )

    for document in documents:
        text = folder / "paula/GENTLE" / document.name / f"{document.name}.text.xml"
        (copy,) = read(text, "paula")
        assert copy.name == document.name
        assert shape(copy) == shape(document)


def test_graphannis_finds_the_same(tmp_path):
    engine = pytest.importorskip("graphannis.cs")
    documents = read(SAMPLES / CORPUS, "relannis")
    edges = [edge for document in documents for edge in document.edges]
    # graphANNIS wants the table of visualisers, and cannot read NULL as a word.
    copy = edited(
        tmp_path, "relannis/node.annis", "NULL\tNULL\tNULL\tTRUE\n1", "NULL\tNULL\tx\tTRUE\n1"
    )
    (copy / "relannis/text.annis").write_text("2\t0\ta\t5 $\n2\t1\tb\tit's\n4\t0\tc\txxxx\n")
    (copy / "relannis/resolver_vis_map.annis").touch()
    expected = {
        "node": sum(len(d.terminals) + len(d.nonterminals) for d in documents),
        "tok": sum(len(d.terminals) for d in documents),
        "node > node": sum(edge.dominance for edge in edges),
        "node >edge node": sum(edge.component == "edge" for edge in edges),
        "node ->dep node": sum(edge.component == "dep" for edge in edges),
        'pos="$"': sum(t.annotations.get("pos") == "$" for t in documents[0].terminals),
    }
    (tmp_path / "store").mkdir()
    with engine.CorpusStorageManager(str(tmp_path / "store")) as store:
        name = store.import_from_fs(str(copy / "relannis"))
        assert {query: store.count(name, query) for query in expected} == expected
