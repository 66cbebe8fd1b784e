"""PAULA, MMAX2, and the connectives and metadata of the Potsdam Commentary Corpus."""

import re
from collections import Counter

import pytest

from annograph_base.errors import InputError
from tests.loader.formats.multilayer.reading import (
    SAMPLES,
    components,
    edited,
    links,
    read,
    spans,
    words,
)

TEXT = "paula/part/doc/doc.text.xml"
MARKS = "paula/part/doc/chunks.doc.mark.xml"
MARKABLES = "mmax/markables/pair_coref_level.xml"


def test_paula():
    (document,) = read(SAMPLES / TEXT, "paula")
    assert document.terminals[1].annotations == {"tagger::pos": "VBZ", "tagger::lemma": "take"}
    assert [(node.layer, words(document, node)) for node in document.nonterminals] == [
        ("chunks", "takes it up"),
        ("chunks", "takes up"),
        ("syntax", "he takes up"),
        ("syntax", "takes up"),
    ]
    assert (document.edges[0].component, document.edges[0].annotations) == ("edge", {"func": "SBJ"})
    assert links(document, "dep") == [("takes", "he")]
    assert (document.name, document.metadata) == ("doc", {"year": "1999"})
    assert [(s.name, s.metadata) for s in document.subcorpora] == [("part", {"genre": "fable"})]
    assert document.corpus_metadata == {"licence": "free"}


def test_paula_pointer_that_is_only_a_hash(tmp_path):
    warnings = []
    (document,) = read(edited(tmp_path, MARKS, "(#t2,#t4)", "#") / TEXT, "paula", warnings)
    assert document.nonterminals[1].empty
    assert len(warnings) == 1
    assert "chunks.doc.mark.xml, line 4" in warnings[0]


def test_paula_dangling_pointer(tmp_path):
    text = edited(tmp_path, MARKS, "#t4)", "#t9)") / TEXT
    with pytest.raises(InputError, match=r"mark.xml, line 4: the pointer '#t9' leads nowhere"):
        read(text, "paula")
    (document,) = read(text, "paula", skip_broken=True)
    assert words(document, document.nonterminals[1]) == "takes"


def test_paula_cycle(tmp_path):
    copy = edited(tmp_path, "paula/part/doc/syntax.doc.struct.xml", "#s2", "#s1")
    with pytest.raises(InputError, match="s1 contains itself"):
        read(copy / TEXT, "paula")


@pytest.mark.parametrize("first", ["😀", "😀😀"], ids=["UTF-16 units", "characters"])
def test_paula_offsets(tmp_path, first):
    (document,) = read(edited(tmp_path, TEXT, ">he ", f">{first} ") / TEXT, "paula")
    assert [terminal.tok for terminal in document.terminals] == [first, "takes", "it", "up"]


def test_mmax2_keeps_gaps_and_all_antecedents():
    (document,) = read(SAMPLES / "mmax/pair.mmax", "mmax2")
    assert spans(document, "chain") == [("set_1", "Ann old Bob"), ("set_1", "they")]
    assert links(document, "antecedent") == [("they", "Ann"), ("they", "old Bob")]
    assert links(document, "chain") == [("they", "Ann old Bob")]
    assert spans(document, "antecedent") == []


def test_mmax2_faults(tmp_path):
    warnings = []
    copy = edited(tmp_path, MARKABLES, "markable_1;", "markable_9;")
    (document,) = read(copy / "mmax/pair.mmax", "mmax2", warnings)
    assert links(document, "antecedent") == [("they", "old Bob")]
    assert "line 4: there is no markable_9" in warnings[0]
    with pytest.raises(InputError, match=r"line 4: .* unknown word 'word_9'"):
        read(edited(tmp_path, MARKABLES, "word_5", "word_9") / "mmax/pair.mmax", "mmax2")


def test_mmax2_stays_in_its_folder(tmp_path):
    copy = edited(tmp_path, "mmax/pair.mmax", "pair_words.xml", "../../connectives.xml")
    with pytest.raises(InputError, match="not in its folder"):
        read(copy / "mmax/pair.mmax", "mmax2")


def test_connectives():
    (document,) = read(SAMPLES / "connectives.xml", "connectives")
    assert spans(document, "connective") == [("Entweder oder", "Entweder oder"), ("also", "")]
    assert links(document, "ext_arg") == [("Entweder oder", "Tee")]
    assert links(document, "int_arg") == [("", "Käse"), ("Entweder oder", "Käse")]


def test_metadata_with_an_undeclared_entity():
    (document,) = read(SAMPLES / "letter.meta.xml", "metadata")
    assert (document.name, document.texts) == ("letter", [])
    assert document.metadata == {"AUTHOR": "HÉLÈNE", "HEADER": "Schöne Grüße"}


def content(paths):
    text = b"".join(path.read_bytes() for path in paths).decode("latin-1")
    return re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL)


def test_pcc_coreference(data):
    folder = data / "pcc/coreference-mmax"
    documents = [d for path in folder.glob("*.mmax") for d in read(path, "mmax2")]
    nodes = [node for document in documents for node in document.nonterminals]
    assert (len(documents), sum(len(d.terminals) for d in documents)) == (115, 21_680)
    assert Counter(node.annotations["mmax_level"] for node in nodes) == Counter(
        {
            level: content(folder.glob(f"markables/*_{level}_level.xml")).count("<markable ")
            for level in ("primmark", "secmark", "groups", "sentence")
        }
    )
    pointers = re.findall(r'anaphor_antecedent="([^"]*)"', content(folder.glob("markables/*")))
    assert components(documents) == {"anaphor_antecedent": "".join(pointers).count("markable_")}


def test_pcc_connectives_and_metadata(data):
    paths = list(data.glob("pcc/connectives/*"))
    documents = [d for path in paths for d in read(path, "connectives")]
    text = content(paths)
    arguments = Counter(re.findall(r"<(\w+_arg)_tokens>\s*<\1_token ", text))
    assert components(documents) == arguments
    nodes = sum(len(document.nonterminals) for document in documents)
    assert nodes == text.count("<relation ") + arguments.total()
    paths = list(data.glob("pcc/metadata/*"))
    values = sum(len(d.metadata) for path in paths for d in read(path, "metadata"))
    assert values == len(re.findall(r"<[A-Z]+>\s*[^<\s]", content(paths)))
