"""Merging on small tables, where the right result can be seen."""

from pathlib import Path

import pytest

import annograph
from annograph import AnnographError

# The hierarchy of 2010, in which no pronoun is a determiner, under names of its own.
MODEL_OF_2010 = """
@model test-2010
@separator .
@concept PronounOrDeterminer2010 < MorphosyntacticCategory
@concept Pronoun2010 Determiner2010 < PronounOrDeterminer2010
@concept DemonstrativePronoun2010 < Pronoun2010
@concept DemonstrativeDeterminer2010 < Determiner2010
Dem2010    -> DemonstrativeDeterminer2010 | DemonstrativePronoun2010
Pron2010   -> DemonstrativePronoun2010
Det2010    -> DemonstrativeDeterminer2010
Nom2010    -> Nominative
Acc2010    -> Accusative
Sg2010     -> Singular
Pl2010     -> Plural
Fem2010    -> Feminine
"""
DIESE = {
    "morphisto": "Dem.Fem.Nom.Sg || Dem.Fem.Acc.Sg || Dem.Nom.Pl || Dem.Acc.Pl",
    "connexor": "Pron.Fem.Sg.Nom",
    "rftagger": "Det.Acc.Sg.Fem",
    **dict.fromkeys(["treetagger", "stanford_tagger", "stanford_parser", "berkeley"], "Det"),
}
NA = [None] * 4
TABLE_1 = {
    "PronounOrDeterminer2010": (7, [1, 1, 1, 1, 1, 1, 1], None),
    "Determiner2010": (5.5, [0.5, 0, 1, 1, 1, 1, 1], None),
    "DemonstrativeDeterminer2010": (5.5, [0.5, 0, 1, 1, 1, 1, 1], None),
    "Pronoun2010": (1.5, [0.5, 1, 0, 0, 0, 0, 0], "Determiner2010"),
    "DemonstrativePronoun2010": (1.5, [0.5, 1, 0, 0, 0, 0, 0], "Determiner2010"),
    "Singular": (2.5, [0.5, 1, 1, *NA], None),
    "Feminine": (2.5, [0.5, 1, 1, *NA], None),
    "Accusative": (1.5, [0.5, 0, 1, *NA], None),
    "Nominative": (1.5, [0.5, 1, 0, *NA], "Accusative"),
    "Plural": (0.5, [0.5, 0, 0, *NA], "Singular"),
}


def test_table_1_of_the_paper(store, load, column, tmp_path):
    (tmp_path / "2010.tagset").write_text(MODEL_OF_2010, "utf-8")
    annograph.add_tagset(tmp_path / "2010.tagset", store=store)
    try:
        cells = [f"{v}2010".replace(".", "2010.").replace(" ||", "2010 ||") for v in DIESE.values()]
        table = f"FORM;{';'.join(DIESE)}\ndiese;{';'.join(cells)}"
        corpus = load(table, models=dict.fromkeys(DIESE, "test-2010"))
        annograph.merge(corpus, list(DIESE), strategy="paper", store=store)
        rows = annograph.explain_merge(corpus, "text:1", store=store)
    finally:
        annograph.remove_tagset("test-2010", store=store)
    assert {
        row["description"]: (row["score"], [row[f"vote:{t}"] for t in DIESE], row["ruled_out_by"])
        for row in rows
    } == TABLE_1
    kept = sorted(concept for concept, (*_, rival) in TABLE_1.items() if not rival)
    assert column("merged") == [" ".join(kept)]


VOTES = """
FORM;  a;       b;       c;       upos
am;    APPRART; APPRART; APPRART; ADP
Ende;  NE;      NN;      NN;      NOUN
geht;  VVFIN;   VVINF;   VVFIN;   VERB
es;    PPER;    PPER;    ART;     PRON
da;    ADV;     _;       _;       _
hm;    _;       _;       _;       _
"""


def test_the_majority_wins_and_overlapping_classes_stay(store, load, column):
    corpus = load(VOTES)
    annograph.merge(corpus, ["a", "b", "c", "upos"], as_model="stts", store=store)
    assert column("merged_stts") == ["APPRART", "NN", "VVFIN", "PPER", "ADV", None]
    merged = column("merged")
    assert {"Preposition", "Article"} < set(merged[0].split())
    assert merged[1:3] == ["CommonNoun Noun", "FiniteVerb MainVerb Verb"]
    confidence = [float(value) for value in column("merged_confidence")]
    assert confidence[0] > confidence[2] > confidence[5] == 0
    assert annograph.count(corpus, 'merged=/.*CommonNoun.*/ _=_ olia="Noun"', store=store) == 1

    doubtful = annograph.disagreements(corpus, 6, context=1, store=store)
    assert [row["confidence"] for row in doubtful] == sorted(confidence)
    assert [doubtful[0][field] for field in ("token", "before", "tok")] == [6, "da", "hm"]
    assert annograph.explain_merge(corpus, doubtful[0]["position"], store=store) == []
    assert annograph.disagreements(corpus, 2, 3, 1, store=store) == doubtful[3:5]

    annograph.merge(corpus, ["a", "b", "c", "upos"], strategy="paper", store=store)
    assert column("merged")[0] == "Adposition FusedPrepArt Preposition"
    assert column("merged_stts") == [None] * 6
    assert annograph.merge_info(corpus, store=store)["strategy"] == "paper"


@pytest.mark.parametrize("strategy", ["credibility", "paper"])
def test_a_weight_overrules_the_majority(store, load, column, strategy):
    options = {"strategy": strategy, "weights": {"a": 5}, "as_model": "stts"}
    annograph.merge(load(VOTES), ["a", "b", "c"], store=store, **options)
    assert column("merged_stts")[1] == "NE"


def test_a_coarse_tool_abstains_on_finer_distinctions(store, load, column):
    corpus = load("FORM;a;upos;penn\nist;VAFIN;AUX;VB\nam;APPRART;ADP;IN\nsein;PPOSAT;DET;DT")
    annograph.merge(corpus, ["upos", "penn", "a"], as_model="stts", store=store)
    assert column("merged_stts") == ["VAFIN", "APPRART", "PPOSAT"]


def test_a_single_tool_with_features_that_cannot_agree(store, load, column):
    corpus = load("FORM;upos;feats\nder;DET;_\nalte;ADJ;Degree=Pos\nMann;NOUN;_")
    annograph.merge(corpus, ["upos+feats"], store=store)
    assert column("merged")[1:] == ["Adjective Positive", "CommonNoun Noun"]


def test_in_a_short_text_two_tools_beat_one(store, name, column):
    annograph.load(name, Path(annograph.__file__).parent / "examples" / "markt", store=store)
    annograph.merge(name, ["TAGGER_A", "TAGGER_B", "TAGGER_C"], as_model="stts", store=store)
    tags = dict(zip(column("tok"), column("merged_stts"), strict=True))
    assert [tags[word] for word in ("sieben", "süß", "Kisten")] == ["CARD", "ADJD", "NN"]


DER = "ART Def Attr Fem Dat Sg || ART Def Attr Masc Nom Sg || ART Def Attr Fem Gen Sg"
FRAU = "NN Fem Nom Sg || NN Fem Dat Sg || NN Fem Acc Sg"
PHRASES = f"""
FORM;  a;     b;     upos; feats;                            smor
mit;   APPR;  APPR;  NOUN; Case=Nom|Gender=Masc|Number=Sing; PREP
der;   ART;   ART;   DET;  Case=Nom|Gender=Masc|Number=Sing; {DER}
sehr;  ADV;   ADV;   ADV;  _;                                ADV
alten; ADJA;  ADJA;  ADJ;  Case=Dat|Gender=Fem|Number=Sing;  _
Frau;  NN;    NN;    NOUN; Case=Dat|Gender=Masc|Number=Sing; {FRAU}
"""
WITH_FEATURES = ["a", "b", "upos+feats", "smor"]
DATIVE = {"DativeCase", "Feminine", "Singular"}


def test_features_follow_the_word_class_the_analyser_and_the_row_of_words(store, load, column):
    corpus = load("\n".join(line for line in PHRASES.splitlines() if "sehr" not in line))
    annograph.merge(corpus, WITH_FEATURES, as_model="ud-feats", store=store)
    assert all(set(value.split()) > DATIVE for value in column("merged")[1:])
    assert column("merged_ud-feats")[::3] == ["AdpType=Prep", "Case=Dat|Gender=Fem|Number=Sing"]
    rows = annograph.explain_merge(corpus, "1", store=store)
    reasons = {row["description"]: row["ruled_out_by"] for row in rows}
    assert (reasons["Noun"], reasons["Nominative"]) == ("Adposition", "Preposition")

    annograph.merge(corpus, WITH_FEATURES, agreement=False, store=store)
    assert "Nominative" in column("merged")[1]


TREE = "(PP (APPR mit) (ART der) (AP (ADV sehr) (ADJA alten)) (NN Frau))\n"
PHRASE_WORDS = ["mit", "der", "sehr", "alten", "Frau"]
DEPENDENCIES = "".join(
    f"{number}\t{word}\t_\t_\t_\t_\t{head}\tdep\t_\t_\n"
    for number, (word, head) in enumerate(zip(PHRASE_WORDS, "55450", strict=True), 1)
)


@pytest.mark.parametrize(("file", "text"), [("text.ptb", TREE), ("text.conllu", DEPENDENCIES)])
def test_syntax_carries_agreement_across_other_words(store, load, column, tmp_path, file, text):
    corpus = load(PHRASES)
    annograph.merge(corpus, WITH_FEATURES, store=store)
    assert "Nominative" in column("merged")[1]
    (tmp_path / file).write_text(text, "utf-8")
    annograph.load(corpus, tmp_path / file, store=store)
    if text == TREE:
        annograph.select(corpus, "cat", model="tiger-syntax", store=store)
    annograph.merge(corpus, WITH_FEATURES, store=store)
    assert set(column("merged")[1].split()) > DATIVE


def test_calibration_learns_whom_to_believe(store, name, load, column):
    lessons = ["Ort;NE;NN;NN;NE", "Haus;NN;NN;NN;NN", "oft;ADJD;ADV;ADV;ADV"] * 30
    gold = load("\n".join(["FORM;a;b;c;gold", *lessons]), f"{name}_gold")
    corpus = load("FORM;a;b;c\nUlm;NE;NN;NN\nbald;ADJD;ADV;ADV\nHof;NN;NN;NN")
    annograph.merge(corpus, ["a", "b", "c"], as_model="stts", store=store)
    assert column("merged_stts") == ["NN", "ADV", "NN"]
    annograph.merge(corpus, ["a", "b", "c"], calibrate=f"{gold}:gold", as_model="stts", store=store)
    assert column("merged_stts") == ["NE", "ADV", "NN"]
    assert column("merged", gold) == [None] * 90


def test_scores(run, load):
    corpus = load("FORM;a;upos;gold\nOrt;NN;PROPN;NE\nda;PAV;ADV;PROAV\nhm;NN;X;_")
    arguments = "--tool a --tool upos --as stts --gold gold --by-number --format json"
    rows = {row["source"]: row for row in run("merge", corpus, *arguments.split()).json()}
    fields = ("recall", "precision", "accuracy", "tokens")
    assert [rows["a"][field] for field in fields] == [0.75, 0.75, 0.5, 2]
    assert [rows["upos"][field] for field in fields] == [0.75, 1, 0.5, 2]
    assert rows["upos"]["f"] == pytest.approx(6 / 7)
    assert rows["1 tool"]["precision"] == 0.875
    assert rows["2 tools"]["f"] == rows["merged"]["f"]


def test_labels_of_nodes_and_edges_that_coincide(store, name, tmp_path):
    trees = {
        "one": "(S (NP-SBJ (DT a) (NN dog)) (VP (VBZ runs) (ADVP (RB very) (RB far))))",
        "two": "(S (NP-SBJ (DT a) (NN dog)) (VBZ runs) (NP (RB very) (RB far)))",
        "three": "(S (ADJP-TMP (DT a) (NN dog)) (VBZ runs) (ADVP (RB very) (RB far)))",
    }
    for layer, tree in trees.items():
        (tmp_path / "text.ptb").write_text(tree, "utf-8")
        annograph.load(name, tmp_path / "text.ptb", layer=layer, store=store)
    for label in "cat", "func":
        tools = [f"{layer}:{label}" for layer in trees]
        for tool in tools:
            annograph.select(name, tool, model="penn-syntax", store=store)
        annograph.merge(name, tools, as_model="penn-syntax", store=store)
    found = annograph.frequency(name, "merged_nodes_penn-syntax", by=["1"], store=store)
    assert {row["1"]: row["count"] for row in found} == {"S": 1, "NP": 1, "ADVP": 1}
    subjects = 'node ->merged[merged_edges_penn-syntax="SBJ"] node'
    assert annograph.count(name, subjects, store=store) == 1


def test_wrong_calls_change_nothing(run, store, load, column):
    corpus = load(VOTES)
    with pytest.raises(AnnographError, match="has not been merged"):
        annograph.disagreements(corpus, store=store)
    assert run("merge", corpus, "--tool", "a", "--tool", "b").code == 0
    before = column("merged")
    for arguments, code, message in [
        ("", 2, "Name the tools"),
        ("--tool a --tool a", 2, "twice"),
        ("--tool a --tool uposs", 1, "Did you mean 'upos'"),
        ("--tool a --tool tok", 1, "no known tagset"),
        ("--tool a --tool merged", 2, "would replace it"),
        ("--tool a --strategy best", 2, "credibility or paper"),
        ("--tool a --as sts", 2, "Did you mean 'stts'"),
        ("--tool a --weight a=nan", 2, "above 0"),
        ("--tool a --weight b=2", 2, "none of a"),
        ("--tool a --calibrate gold", 2, "CORPUS:COLUMN"),
        ("--tool a --calibrate test_none:gold", 1, "no corpus"),
        ("--tool a --by-number", 2, "needs --gold"),
        ("--explain text:7", 2, "tokens 1 to 6"),
        ("--explain text", 2, "DOCUMENT:NUMBER"),
    ]:
        outcome = run("merge", corpus, *arguments.split())
        assert (outcome.code, outcome.out) == (code, ""), arguments
        assert message in outcome.err
    assert column("merged") == before


def test_seven_real_tools(store, data, name, column):
    annograph.load(name, data / "taggers" / "pcc.tsv", store=store)
    tools = "HANTA PARZU_POS+PARZU_MORPH SOMEWETA NLTK PATTERN UDPIPE_UPOS+UDPIPE_FEATS DWDSMOR"
    gold = "GOLD_POS+GOLD_MORPH"
    rows = annograph.merge(name, tools.split(), as_model="stts", gold=gold, store=store)
    for kind, field in ("word classes", "f"), ("word classes", "accuracy"), ("features", "f"):
        *single, merged = (row[field] for row in rows if row["descriptions"] == kind)
        assert merged > max(single)

    [scores] = annograph.detect(name, ["merged_scores"], store=store)
    assert scores["model"] is None, "a search by concept would find what lost"

    keys = "merged", "merged_stts", "merged_confidence"
    first = [column(key) for key in keys]
    annograph.merge(name, tools.split()[::-1], as_model="stts", store=store)
    assert [column(key) for key in keys] == first, "neither the order nor the gold may matter"

    few = ["HANTA", "PATTERN", "DWDSMOR"]
    rows = annograph.merge(name, few, gold="GOLD_POS", store=store)
    *single, merged = (row["f"] for row in rows)
    assert merged > max(single) - 0.001, "a lexicon is not steady for listing every reading"


@pytest.mark.parametrize(
    ("tag", "source", "target", "translation", "lost", "assumed"),
    [
        ("NE", "stts", "ud-pos", "PROPN", "", ""),
        ("NNS", "penn", "stts", "NN", "Plural", ""),
        ("VVFIN", "stts", "ud-pos", "VERB", "FiniteVerb MainVerb", ""),
        ("APPRART", "stts", "ud-pos", "ADP", "FusedPrepArt", ""),
        ("PPOSAT", "stts", "ud-pos", "DET", "PossessiveDeterminer", ""),
        ("ADP", "ud-pos", "stts", "APPR", "", "Preposition"),
        ("Fem|Dat|_", "parzu-morph", "ud-feats", "Case=Dat|Gender=Fem", "", ""),
        ("Case=Nom|Number=Plur", "ud-feats", "tiger", "Nom.Pl", "", ""),
        ("V Part Perf", "smor", "stts", "VVPP", "", "MainVerb"),
        ("NOUN", "ud-pos", "tiger", None, "CommonNoun", ""),
    ],
)
def test_translation(run, tag, source, target, translation, lost, assumed):
    [row] = run("olia", "translate", tag, "--from", source, "--to", target, "--format=json").json()
    assert (row["translation"], row["lost"], row["assumed"]) == (translation, lost, assumed)


def test_translating_an_unknown_tag(run):
    outcome = run("olia", "translate", "VVFINN", "--from", "stts", "--to", "penn")
    assert outcome.code == 1
    assert "Did you mean 'VVFIN'" in outcome.err
