"""SALSA, AGDT, PROIEL, TCF, FoLiA, and the dialects of brackets."""

from tests.loader.assembly.files import tokens
from tests.loader.formats.written import edges, loaded, spans

SALSA = """<corpus><body>
<s id="s1"><graph><terminals><t id="a" word="Mara"/><t id="b" word="gave"/><t id="c" word="it"/>
<t id="d" word="up"/></terminals></graph><sem><frames><frame name="Quit">
<target><fenode idref="b"/><fenode idref="d"/></target><fe name="Agent"><fenode idref="a"/></fe>
<fe name="Cause"><fenode idref="e"/></fe><fe name="Time"><flag name="DNI"/></fe></frame></frames>
</sem></s>
<s id="s2"><graph><terminals><t id="e" word="Rain"/></terminals></graph></s></body></corpus>"""
AGDT = """<treebank format="aldt"><sentence id="1">
<word id="1" form="Navis" postag="n" relation="SBJ" head="2"/>
<word id="2" form="[0]" insertion_id="1e" artificial="elliptic" relation="PRED" head="0"/>
</sentence></treebank>"""
PROIEL = """<proiel><source id="a"><title>Log</title><div><title>One</title>
<sentence id="1"><token id="1" form="navis" part-of-speech="Nb" relation="sub" head-id="2"
presentation-after=" "/>
<token id="2" form="venit" relation="pred" presentation-after=". ">
<slash target-id="1" relation="xsub"/></token></sentence>
<sentence id="2"><token id="3" form="ea" antecedent-id="1" head-id="4" relation="sub"/>
<token id="4" empty-token-sort="V" relation="pred"/></sentence></div></source>
<source id="b"><div><sentence id="3"><token id="5" form="mare"/></sentence></div></source>
</proiel>"""
TCF = """<D-Spin xmlns="http://www.dspin.de/data">
<TextCorpus xmlns="http://www.dspin.de/data/textcorpus">
<text>New York sleeps.</text><tokens><token ID="a">New</token><token ID="b">York</token>
<token ID="c">sleeps</token><token ID="d">.</token></tokens>
<namedEntities><entity class="LOC" tokenIDs="a b"/></namedEntities>
<parsing><parse><constituent cat="S"><constituent cat="NP" edge="SB" tokenIDs="a b"/>
<constituent cat="VBZ" tokenIDs="c"/></constituent></parse></parsing>
<depparsing><parse><dependency govIDs="c" depIDs="b" func="SB"/></parse></depparsing>
</TextCorpus></D-Spin>"""
FOLIA = """<FoLiA xmlns="http://ilk.uvt.nl/folia"><metadata><meta id="genre">log</meta></metadata>
<text>
<p><t>Bots sank. It rained.</t><s><w xml:id="a"><correction><new><t>Boats</t></new><original>
<t>Bots</t></original></correction>
<pos class="N"><feat subset="number" class="pl"/></pos><alt><pos class="V"/></alt>
<morphology><morpheme><t>boat</t></morpheme><morpheme><t>s</t></morpheme></morphology></w>
<w xml:id="b" space="no"><t>sank</t></w><w><t>.</t></w>
<entities><entity class="THING"><wref id="a"/></entity></entities>
<dependencies><dependency class="su"><hd><wref id="b"/></hd><dep><wref id="a"/></dep></dependency>
</dependencies>
<syntax><su class="S"><su class="NP"><wref id="a"/></su><wref id="b"/></su></syntax>
<semroles><predicate class="sink"><wref id="b"/><semrole class="A1"><wref id="a"/></semrole>
</predicate></semroles>
</s><s><t>It <t-style>rain</t-style>ed.</t></s></p></text></FoLiA>"""
HISTORICAL = """/* a note */
( (CODE <P_1>))
( (IP-MAT (NP-SBJ *con*) (VBD sigldi-sigla) (NP (NUM 0-0) (NPR Norður-Ey-norður-ey)) (C 0) (. .-.))
  (ID LOG,1.1))
"""


def test_salsa(tmp_path):
    (document,), _ = loaded(tmp_path, "a.xml", SALSA)
    assert spans(document, "frame") == [("gave up", "Quit")]
    roles = [("", "Time", "DNI"), ("Mara", "Agent"), ("Rain", "Cause")]
    assert [edge[1:] for edge in edges(document, "srl")] == roles


def test_what_is_elided_is_no_token(tmp_path):
    (document,), _ = loaded(tmp_path, "a.xml", AGDT)
    assert (tokens(document), edges(document, "dep")) == (["Navis"], [("", "Navis", "SBJ")])


def test_proiel(tmp_path):
    (one, two), _ = loaded(tmp_path, "x.xml", PROIEL)
    assert (one.name, one.texts[0].content, two.name) == ("a", "navis venit. ea", "b")
    assert (one.metadata["title"], spans(one, "pos")) == ("Log", [("navis", "Nb")])
    assert edges(one, "slash") == [("venit", "navis", "xsub")]
    assert edges(one, "antecedent") == [("ea", "navis")]


def test_tcf(tmp_path):
    (document,), _ = loaded(tmp_path, "a.tcf", TCF)
    assert document.texts[0].content == "New York sleeps."
    assert spans(document, "entity") == [("New York", "LOC")]
    assert spans(document, "pos") == [("sleeps", "VBZ")]
    assert ("New York sleeps", "New York", "SB") in edges(document, ">")
    assert edges(document, "dep") == [("sleeps", "York", "SB")]


def test_folia(tmp_path):
    (document,), _ = loaded(tmp_path, "a.xml", FOLIA)
    assert document.texts[0].content == "Boats sank. It rained."
    assert document.sentences() == [range(3), range(3, 6)]
    assert document.terminals[0].annotations == {"pos": "N", "number": "pl", "deprel": "su"}
    assert spans(document, "morph") == [("Boats", "boat"), ("Boats", "s")]
    assert spans(document, "cat") == [("Boats", "NP"), ("Boats sank", "S")]
    assert (spans(document, "entity"), document.metadata) == (
        [("Boats", "THING")],
        {"genre": "log"},
    )
    assert edges(document, "srl") == [("sank", "Boats", "A1")]


def test_historical_brackets(tmp_path):
    (document,), _ = loaded(tmp_path, "a.txt", HISTORICAL)
    assert tokens(document) == ["sigldi", "0", "Norður-Ey", "."]
    assert document.terminals[2].annotations == {"pos": "NPR", "lemma": "norður-ey"}
    assert spans(document, "trace") == [("", "*con*"), ("", "0")]
    assert spans(document, "code") == [("", "<P_1>")]
    assert spans(document, "sent_id")[0][1] == "LOG,1.1"


def test_a_heading_in_a_historical_corpus_has_words(tmp_path):
    (document,), _ = loaded(tmp_path, "a.psd", "( (META (NP (N Chapter)) (. .-.)) (ID A,1))\n")
    assert tokens(document) == ["Chapter", "."]


def test_documents_between_trees(tmp_path):
    content = "".join(f'<DOC id="{x}">\n( (S (NN {x}) (VB b)))\n</DOC>\n' for x in "pq")
    assert [document.name for document in loaded(tmp_path, "a.txt", content)[0]] == ["p", "q"]
