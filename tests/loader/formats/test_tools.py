"""brat, WebAnno TSV, UIMA XMI and CoreNLP."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annograph_base.errors import InputError
from annograph_loader.conventions.running_text import Offsets
from tests.loader.assembly.files import read, save, tokens
from tests.loader.formats.written import edges, loaded, spans

DKPRO = "de.tudarmstadt.ukp.dkpro.core.api"
BRAT = {
    "a.txt": "Mara sold North and South Bay to Ole-Jon.\n",
    "a.ann": "T1\tPER 0 4\tMara\nT2\tSale 5 9\tsold\nT3\tLOC 10 15;26 29\tNorth Bay\n"
    "T4\tPER 33 36\tOle\nE1\tSale:T2 Seller:T1 Goods:T3\nR1\tKnows Arg1:T1 Arg2:T4\n"
    "A1\tNegated E1\nN1\tReference T1 Wiki:7\tMara\n#1\tAnnotatorNotes R1\tunsure\n",
}
WEBANNO = f"""#FORMAT=WebAnno TSV 3.3
#T_SP={DKPRO}.lexmorph.type.pos.POS|PosValue|coarseValue
#T_SP={DKPRO}.ner.type.NamedEntity|identifier|value
#T_SP=my.Frame|name|ROLE_my.Frame:args_my.Link|{DKPRO}.ner.type.NamedEntity
#T_CH={DKPRO}.coref.type.CoreferenceLink|referenceRelation|referenceType
#T_RL={DKPRO}.syntax.type.dependency.Dependency|DependencyType|flavor|BT_{DKPRO}.lexmorph.type.pos.POS


#Sentence.id=s1
#Text=😊 Mara Lind sails\\_far.
1-1  0-2  😊  _  _  _  _  _  _  _  _  _  _  _  _
1-2  3-7  Mara  NNP  PROPN  Q1[1]|*[2]  PER[1]|a\\|b[2]  _  _  _  *->1-1  nam[1]  nsubj  basic  1-4
1-3  8-12  Lind  NNP  PROPN  Q1[1]  PER[1]  _  _  _  *->1-1  nam[1]  _  _  _
1-4  13-22  sails\\_far  VBZ  VERB  _  _  Travel  who  1-2[1]  _  _  root  basic  1-4
1-4.1  19-22  far  _  _  *  LOC  _  _  _  _  _  _  _  _
1-5  22-23  .  _  _  _  _  _  _  _  _  _  punct  basic  1-4

#Text=She
2-1  24-27  She  PRP  PRON  _  _  _  _  _  *->1-2  pro[1]  _  _  _
""".replace("  ", "\t")
XMI = f"""<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore"
 xmlns:seg="http:///{DKPRO.replace(".", "/")}/segmentation/type.ecore"
 xmlns:pos="http:///{DKPRO.replace(".", "/")}/lexmorph/type/pos.ecore"
 xmlns:dep="http:///{DKPRO.replace(".", "/")}/syntax/type/dependency.ecore"
 xmlns:con="http:///{DKPRO.replace(".", "/")}/syntax/type/constituent.ecore"
 xmlns:ner="http:///{DKPRO.replace(".", "/")}/ner/type.ecore" xmlns:my="http:///webanno/custom.ecore">
<cas:NULL xmi:id="0"/><seg:Sentence xmi:id="2" sofa="1" begin="0" end="12"/>
<seg:Token xmi:id="3" sofa="1" begin="0" end="2" order="0"/>
<seg:Token xmi:id="4" sofa="1" begin="3" end="7" pos="6" order="0"/>
<seg:Token xmi:id="5" sofa="1" begin="8" end="12" order="0"/>
<pos:POS_PROPN xmi:id="6" sofa="1" begin="3" end="7" PosValue="NNP"/>
<dep:NSUBJ xmi:id="7" sofa="1" begin="3" end="7" Governor="5" Dependent="4" DependencyType="nsubj"/>
<ner:Person xmi:id="8" sofa="1" begin="3" end="7" value="PER"/>
<con:S xmi:id="9" sofa="1" begin="3" end="12" constituentType="S" children="4 5"/>
<my:Act xmi:id="10" sofa="1" begin="8" end="12" mood="calm" args="11"/>
<my:ActLink xmi:id="11" role="who" target="8"/><my:Unplaced xmi:id="12" note="x"/>
<cas:Sofa xmi:id="1" sofaID="_InitialView" sofaString="😊 Mara sank"/></xmi:XMI>"""
CORENLP = """<root><document><sentences><sentence id="1"><tokens>
<token id="1"><word>Mara</word><POS>NNP</POS><NER>PERSON</NER></token>
<token id="2"><word>Lind</word><POS>NNP</POS><NER>PERSON</NER></token>
<token id="3"><word>sails</word><POS>VBZ</POS><NER>O</NER></token></tokens>
<parse>(ROOT (S (NP (NNP Mara) (NNP Lind)) (VP (VBZ sails))))</parse>
<dependencies type="basic-dependencies">
<dep type="root"><governor idx="0">ROOT</governor><dependent idx="3">sails</dependent></dep>
<dep type="nsubj"><governor idx="3">sails</governor><dependent idx="2">Lind</dependent></dep>
</dependencies></sentence>
<sentence id="2"><tokens><token id="1"><word>She</word></token></tokens></sentence></sentences>
<coreference><coreference>
<mention><sentence>1</sentence><start>1</start><end>3</end></mention>
<mention><sentence>2</sentence><start>1</start><end>2</end></mention>
</coreference></coreference></document></root>"""


def test_brat(tmp_path):
    (document,), _ = read(save(tmp_path, BRAT))
    assert tokens(document)[-4:] == ["Ole", "-", "Jon", "."]
    assert ("North Bay", "LOC") in spans(document, "entity")
    assert edges(document, "srl") == [("sold", "Mara", "Seller"), ("sold", "North Bay", "Goods")]
    assert edges(document, "Knows") == [("Mara", "Ole", "unsure")]
    assert spans(document, "Negated") == [("sold", "true")]
    assert spans(document, "Reference") == [("Mara", "Wiki:7")]


@pytest.mark.parametrize(
    ("text", "start"),
    [("a\nb\nOslo", 4), ("a\r\nb\r\nOslo", 6), ("😊😊 Oslo", 5), ("\ufeffa Oslo", 3)],
)
def test_brat_offsets_however_they_were_counted(tmp_path, text, start):
    files = {"a.txt": text, "a.ann": f"T1\tLOC {start} {start + 4}\tOslo\n"}
    assert spans(read(save(tmp_path, files))[0][0], "entity") == [("Oslo", "LOC")]


def test_brat_over_another_text_is_refused(tmp_path):
    save(tmp_path, BRAT | {"a.txt": "Now " + BRAT["a.txt"]})
    with pytest.raises(InputError, match="line 1: T1 quotes 'Mara', but the text has 'Now '"):
        read(tmp_path)
    (tmp_path / "a.txt").unlink()
    with pytest.raises(InputError, match=r"a\.txt, which is missing"):
        read(tmp_path)


@given(st.text("a😊 𝔸"))
def test_offsets_in_utf16_units(text):
    place = Offsets(text)
    ends = range(len(text) + 1)
    assert [place(len(text[:end].encode("utf-16-le")) // 2) for end in ends] == list(ends)


def test_webanno(tmp_path):
    (document,), _ = loaded(tmp_path, "a.tsv", WEBANNO)
    assert document.texts[0].content == "😊 Mara Lind sails_far. She"
    assert document.terminals[1].annotations == {"pos": "NNP", "upos": "PROPN", "deprel": "nsubj"}
    named = [("Mara", "a|b"), ("Mara Lind", "PER"), ("far", "LOC")]
    assert spans(document, "NamedEntity") == named
    assert spans(document, "identifier") == [("Mara Lind", "Q1")]
    assert edges(document, "args") == [("sails_far", "Mara Lind", "who")]
    assert edges(document, "coref") == [("She", "Mara Lind")]
    assert edges(document, "dep") == [("sails_far", ".", "punct"), ("sails_far", "Mara", "nsubj")]


def test_webanno_relations_between_stacked_spans(tmp_path):
    content = (
        "#FORMAT=WebAnno TSV 3.3\n#T_SP=x.Span|value\n#T_RL=x.Link|value|BT_x.Span\n\n\n"
        "#Text=a b c\n"
        "1-1\t0-1\ta\tA[1]|B[2]\t_\t_\n1-2\t2-3\tb\tB[2]\t_\t_\n1-3\t4-5\tc\tC\tto\t1-1[2_0]\n"
    )
    assert edges(loaded(tmp_path, "a.tsv", content)[0][0], "Link") == [("a b", "c", "to")]
    with pytest.raises(InputError, match="line 9: there is no Span at 1-1"):
        loaded(tmp_path, "a.tsv", content.replace("[2_0]", "[7_0]"))


def test_xmi(tmp_path):
    (document,), _ = loaded(tmp_path, "a.xmi", XMI)
    assert tokens(document) == ["😊", "Mara", "sank"]
    assert document.terminals[1].annotations == {"pos": "NNP", "deprel": "nsubj"}
    assert spans(document, "NamedEntity") == [("Mara", "PER")]
    assert spans(document, "mood") == [("sank", "calm")]
    assert edges(document, "dep") == [("sank", "Mara", "nsubj")]
    assert edges(document, "args") == [("sank", "Mara", "who")]
    assert edges(document, ">") == [("Mara sank", "Mara"), ("Mara sank", "sank")]


def test_a_type_system_tells_numbers_from_references(tmp_path):
    system = (
        "<typeSystemDescription><typeDescription><name>webanno.custom.Act</name><featureDescription>"
        "<name>mood</name><rangeTypeName>uima.cas.Integer</rangeTypeName></featureDescription>"
        "</typeDescription></typeSystemDescription>"
    )
    files = {"a.xmi": XMI.replace("calm", "4"), "TypeSystem.xml": system}
    (document,), _ = read(save(tmp_path, files))
    assert spans(document, "mood") == [("sank", "4")]


def test_corenlp(tmp_path):
    (document,), _ = loaded(tmp_path, "a.xml", CORENLP)
    assert spans(document, "NER") == [("Mara Lind", "PERSON")]
    assert {("Mara Lind", "NP"), ("sails", "VP")} < set(spans(document, "cat"))
    assert len(edges(document, ">")) == 6
    assert edges(document, "dep") == [("sails", "Lind", "nsubj")]
    assert edges(document, "coref") == [("She", "Mara Lind")]
