"""TEI's one reading text, and what stands beside it."""

import pytest

from annograph_loader.files.source import Source
from annograph_loader.formats import readers
from tests.loader.formats.multilayer.reading import links, read_text, spans, words
from tests.loader.formats.multilayer.test_tiers import column


def tei(tmp_path, body, beside=""):
    return read_text(tmp_path, f"<TEI>{beside}<text><body>{body}</body></text></TEI>", "inline")


@pytest.mark.parametrize(
    ("body", "right"),
    [
        ("the mil<lb/>ler and the mil<pb/>ler", "the miller and the miller"),
        ("a<lb/>b<lb/>c<lb/>d", "a b c d"),
        ('old<lb/>mil\n<lb break="no"/>ler', "old miller"),
        ("the mil-<lb/>\n<fw>ler</fw><pb/>\nler", "the miller"),
        ("well-known and well-<lb/>known", "well-known and well-known"),
        ("Haus-<lb/>und Hof", "Haus - und Hof"),
        ('pr<gap extent="1 letter"><desc>?</desc></gap>y', "pr•y"),
        ('one<gap unit="line"/>two', "one two"),
        ("a <subst>\n<del>cat</del>\n<add>dog</add>\n</subst>s <del>not</del> bark", "a dogs bark"),
        ("<app><rdgGrp><rdg>a</rdg><rdg>b</rdg></rdgGrp><rdg>c</rdg></app>", "a"),
        ("<app><rdg>cold</rdg><lem>old</lem></app>", "old"),
        ("<persName>Anna</persName>s <forename>A</forename><surname>Li</surname>", "Annas A Li"),
        ("<sp><speaker>Ann</speaker><l>one</l><l>two</l></sp>", "Ann one two"),
        ("<w>\n<m>un</m>\n<m>do</m>\n</w><pc>!</pc>", "undo !"),
        ("<tok><orth>psy</orth><lex><base>pies</base></lex></tok>", "psy"),
    ],
)
def test_reading_text(tmp_path, body, right):
    assert words(tei(tmp_path, body)) == right


def test_what_is_not_read_can_be_searched(tmp_path):
    body = (
        '<app><lem>old</lem><rdg wit="#B">cold</rdg></app><note>See <note>p. 2</note></note> mill'
    )
    document = tei(tmp_path, body + " <del>race</del>")
    assert [text.content for text in document.texts] == ["old mill", "See", "p. 2"]
    assert spans(document, "rdg_text") == [("cold", "old")]
    assert spans(document, "del_text") == [("race", "")]
    assert links(document, "note") == [("See", "p . 2"), ("old", "See")]


def test_stand_off(tmp_path):
    beside = """<standOff><listPerson><person>Ann</person></listPerson>
    <spanGrp type="name"><span from="#a" to="#b">place</span>
    <span target="#a #c" ana="#odd"/></spanGrp>
    <linkGrp type="coref"><link target="#c #a"/></linkGrp></standOff>"""
    body = """<s xml:id="s"><w xml:id="a">New</w> <w xml:id="b">York</w>
    <w xml:id="c">du<w xml:id="d" lemma="de"/><w lemma="le"/></w>
    <linkGrp type="UD-SYN" targFunc="head argument"><link ana="ud-syn:root" target="#s #b"/>
    <link ana="ud-syn:nmod_poss" target="#b #d"/></linkGrp></s>"""
    document = tei(tmp_path, body, beside)
    assert words(document) == "New York du"
    assert spans(document, "name") == [("place", "New York"), ("odd", "New du")]
    assert (links(document, "coref"), links(document, "dep")) == ([("du", "New")], [("York", "du")])
    assert document.edges[-1].annotations == {"func": "nmod:poss"}
    assert column(document, "deprel") == [None, "root", None]


def test_transcribed_speech(tmp_path):
    body = """<timeline unit="ms"><when xml:id="T0"/><when xml:id="T1" interval="1500" since="#T0"/>
    <when xml:id="T2" interval="500" since="#T1"/></timeline>
    <annotationBlock who="#A" start="#T0" end="#T2"><u><w>we</w><anchor synch="#T1"/><pause
    dur="PT1S"/><w>go</w><vocal><desc>coughs</desc></vocal></u>
    <spanGrp type="en"><span from="#T1" to="#T2">leave</span></spanGrp></annotationBlock>"""
    document = tei(tmp_path, body)
    assert document.texts[0].content == "we go"
    assert column(document, "start_time") + column(document, "end_time") == [
        "0.0",
        "1.5",
        "1.5",
        "2.0",
    ]
    assert (column(document, "speaker"), column(document, "pause_before")) == (
        ["A", "A"],
        [None, "PT1S"],
    )
    assert (spans(document, "en"), spans(document, "event")) == (
        [("leave", "go")],
        [("coughs", "")],
    )


@pytest.mark.parametrize(
    ("text", "running"),
    [
        ("<a>In <place>Rome</place> it rained.</a>", True),
        ("<corpus><s><w>It</w><w>rained</w></s></corpus>", True),
        ("<records><record><id>17</id><city>Rome</city></record></records>", False),
    ],
)
def test_other_xml_is_read_only_if_it_is_running_text(tmp_path, text, running):
    (tmp_path / "file.xml").write_text(text)
    assert bool(readers()["inline"].sniff(Source(tmp_path / "file.xml"))) == running
