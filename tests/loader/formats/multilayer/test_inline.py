import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annograph_loader.files.source import Source
from annograph_loader.formats import readers
from tests.loader.formats.multilayer.reading import SAMPLES, read, read_text, spans, words


def test_tei():
    (document,) = read(SAMPLES / "letter.xml", "inline")
    assert document.texts[0].content == "Schöne Grüße!\nDien Jörg"
    assert document.terminals[0].annotations == {"lemma": "schön"}
    assert document.metadata == {"lang": "de", "title": "Ein Brief", "author": "Jörg"}
    assert document.sentences() == [range(3), range(3, 5)]
    assert spans(document, "choice_corr") == [("Dein", "Dien")]
    assert spans(document, "pb_n") == [("2", "")]
    (initial,) = (node for node in document.nonterminals if "hi" in node.annotations)
    assert (initial.start, initial.end) == (0, 1)
    assert not document.provisional


def test_any_vocabulary(tmp_path):
    text = '<a by="me">In <place kind="city">New York</place>er Bars, un<lb break="no"/>ten.</a>'
    document = read_text(tmp_path, text, "inline")
    assert words(document) == "In New York er Bars , unten ."
    assert spans(document, "place_kind") == [("city", "New York")]
    assert document.metadata == {"by": "me"}
    assert document.provisional


def test_tei_corpus(tmp_path):
    (tmp_path / "all.xml").write_text(
        "<teiCorpus><teiHeader><title>All</title></teiHeader>"
        '<TEI xml:id="a"><text>one</text></TEI><TEI><text>two</text></TEI></teiCorpus>'
    )
    documents = read(tmp_path / "all.xml", "inline")
    assert [(d.name, words(d)) for d in documents] == [("a", "one"), ("all", "two")]
    assert documents[0].corpus_metadata == {"title": "All"}


def test_deep_nesting(tmp_path):
    document = read_text(tmp_path, "<a>" * 2000 + "x" + "</a>" * 2000, "inline")
    assert len(document.nonterminals) == 1999


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.text("ab .\n", max_size=4), st.text("ab .", max_size=4)), max_size=6))
def test_a_span_covers_just_its_characters(tmp_path_factory, pieces):
    body = "".join(f"{before}<e>{inside}</e>" for before, inside in pieces)
    document = read_text(tmp_path_factory.mktemp("inline"), f"<r>{body}z</r>", "inline")
    found = [covered.replace(" ", "") for _, covered in spans(document, "e")]
    assert found == [inside.replace(" ", "") for _, inside in pieces]


@pytest.mark.parametrize(
    "text",
    [
        '<xsl:stylesheet xmlns:xsl="urn:x"><xsl:text>a</xsl:text></xsl:stylesheet>',
        '<xs:schema xmlns:xs="urn:x"><xs:documentation>a</xs:documentation></xs:schema>',
        "<!ELEMENT words (word*)>",
        "<common_paths><basedata_path>a</basedata_path></common_paths>",
        '<settings><option name="a"/></settings>',
    ],
)
def test_no_corpus_data(tmp_path, text):
    (tmp_path / "file.xml").write_text(text)
    assert readers()["inline"].sniff(Source(tmp_path / "file.xml")) == 0
