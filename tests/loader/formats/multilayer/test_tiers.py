"""EXMARaLDA, ELAN, TextGrid and Toolbox."""

from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annograph_base.errors import InputError
from tests.loader.formats.multilayer.reading import SAMPLES, edited, read, read_text, spans, words


def column(document, key):
    return [terminal.annotations.get(key) for terminal in document.terminals]


def test_exmaralda_keeps_overlapping_turns_and_words_whole():
    (document,) = read(SAMPLES / "dialogue.exb", "exmaralda")
    assert document.texts[0].content == "Möchtest du Pfefferminztee trinken?\nJa,\ngern."
    assert column(document, "speaker") == ["ANN"] * 5 + ["BEN"] * 4
    assert spans(document, "en") == [("Some mint tea?", "Möchtest du Pfefferminztee trinken ?")]
    assert spans(document, "nn") == [("kettle whistles", "")]
    half = document.nonterminals[1]
    assert document.texts[0].content[half.start : half.end] == "minztee"
    assert half.annotations == {"v": "minztee", "end_time": "1.5"}
    assert document.metadata == {
        "project-name": "Küche",
        "referenced-file": "tea.wav",
        "ANN_sex": "f",
        "ANN_l1": "deu",
    }


@pytest.mark.parametrize(
    "timeline",
    [
        '<tli id="c" time="2"/><tli id="a" time="0"/><tli id="b" time="1"/>',
        '<tli id="a"/><tli id="b"/><tli id="c"/>',
        '<tli id="c" time="2"/><tli id="a" time="0"/><tli id="b"/>',
    ],
)
def test_exmaralda_timeline_order_and_no_speaker(tmp_path, timeline):
    text = f"""<basic-transcription><common-timeline>{timeline}</common-timeline>
        <tier category="x" type="t"><event start="b" end="c">two</event>
        <event start="a" end="b">one</event></tier>
        <tier category="pos" type="t"><event start="a" end="b">A</event>
        <event start="b" end="c">B</event></tier></basic-transcription>"""
    document = read_text(tmp_path, text, "exmaralda")
    assert (words(document), column(document, "pos")) == ("one two", ["A", "B"])
    assert not document.provisional


def test_pcc_topics(data):
    tokens = 0
    for path in data.glob("pcc/AboutnessTopik/*"):
        (document,) = read(path, "exmaralda")
        events = sum(bool((e.text or "").strip()) for e in ElementTree.parse(path).iter("event"))
        assert len(document.nonterminals) == events - 2 * len(document.terminals)
        assert all(column(document, "pos"))
        tokens += len(document.terminals)
    assert tokens == 21_680


def test_elan():
    (document,) = read(SAMPLES / "story.eaf", "elan")
    assert words(document) == "Niños cantan sí claro muy bien"
    assert column(document, "speaker") == list("AABBAA")
    assert column(document, "start_time") == ["0.5", "0.5", "2.5", "2.5", "4.0", "4.0"]
    assert spans(document, "ge") == [("child", "Niños"), ("PL", "Niños"), ("sing", "cantan")]
    assert [n.annotations.get("mb") for n in document.nonterminals if "ge" in n.annotations] == [
        "niño",
        "-s",
        "cantan",
    ]
    assert spans(document, "speech") == [("sí claro", "sí claro")]
    assert document.nonterminals[0].annotations == {
        "ref": "story.1",
        "tx": "Niños cantan",
        "ft": "Children sing",
        "start_time": "0.5",
        "end_time": "2.0",
    }
    assert document.metadata == {"author": "Inés", "media": "story.wav"}


@pytest.mark.parametrize("name", ["long", "short"])
def test_textgrid(name):
    (document,) = read(SAMPLES / f"{name}.TextGrid", "textgrid")
    assert words(document) == 'da "für"'
    assert column(document, "end_time") == ["0.5", "2.0"]
    assert spans(document, "phones") == [("d", "da"), ("a", "da"), ("f", '"für"')]
    assert spans(document, "tone") == [("H*", "da"), ("%", "")]


def textgrid(tiers):
    text = f'File type = "ooTextFile"\nObject class = "TextGrid"\n0\n99\n<exists>\n{len(tiers)}\n'
    for name, intervals in tiers.items():
        text += f'"IntervalTier"\n"{name}"\n0\n99\n{len(intervals)}\n'
        for start, end, label in intervals:
            text += f'{start}\n{end}\n"' + label.replace('"', '""') + '"\n'
    return text


def test_tiers_that_take_turns_are_speakers(tmp_path):
    tiers = {"Ann": [(0, 2, "Hi there."), (4, 5, "Fine, thanks.")], "Bob": [(1.8, 4, "All well?")]}
    document = read_text(tmp_path, textgrid(tiers), "textgrid")
    assert words(document) == "Hi there . All well ? Fine , thanks ."
    assert spans(document, "Bob") == [("All well?", "All well ?")]
    assert len(document.sentences()) == 3


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.dictionaries(
        st.sampled_from(["words", "A - words", "B - words", "A - note", "tx", "other"]),
        st.lists(
            st.tuples(st.integers(0, 9), st.integers(0, 4), st.text('ab"[1 \n', max_size=5)),
            min_size=1,
            max_size=5,
        ),
        min_size=1,
    )
)
def test_no_label_is_lost(tmp_path_factory, tiers):
    tiers = {n: [(a, a + b, f"x{label}") for a, b, label in rows] for n, rows in tiers.items()}
    document = read_text(tmp_path_factory.mktemp("grid"), textgrid(tiers), "textgrid")
    kept = {terminal.tok for terminal in document.terminals}
    kept.update(
        v for n in document.terminals + document.nonterminals for v in n.annotations.values()
    )
    assert {label.strip() for rows in tiers.values() for _, _, label in rows} <= kept


@pytest.mark.parametrize(
    ("sample", "form", "old", "new", "message"),
    [
        ("dialogue.exb", "exmaralda", 'end="T5"', 'end="T9"', "line 21: the event from T4 to T9"),
        ("story.eaf", "elan", 'REF="m3"', 'REF="m9"', "the annotation m9 is missing"),
        ("short.TextGrid", "textgrid", '"%"', "", "ends where a label in quotes should"),
        ("long.TextGrid", "textgrid", "size = 2", "size = 1", "more tiers or intervals"),
        ("fable.txt", "toolbox", "\\ref", "\\lx", "it is a lexicon"),
    ],
)
def test_faults(tmp_path, sample, form, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited(tmp_path, sample, old, new) / sample, form)


def test_toolbox():
    (document,) = read(SAMPLES / "fable.txt", "toolbox")
    assert document.metadata == {"id": "fable", "genre": "story"}
    assert spans(document, "ft") == [
        ("Foxes hunt at night.", "Füchse jagen nachts"),
        ("They flee.", "Sie fliehen"),
    ]
    assert spans(document, "ge")[-3:] == [
        ("they", "Sie"),
        ("run away", "fliehen"),
        ("3PL", "fliehen"),
    ]
    assert document.nonterminals[2].annotations == {"mb": "-e", "ge": "PL"}


@pytest.mark.parametrize(
    "lines",
    [
        "\\tx üüü  x\n\\mb ü -a x\n\\ge A B  C",
        "\\tx üüü x\n\\mb ü -a  x\n\\ge A  B   C",
        "\\tx üüü x\n\\mb ü -a x\n\\ge A B C",
    ],
    ids=["characters", "bytes", "unpadded"],
)
def test_toolbox_alignment(tmp_path, lines):
    document = read_text(tmp_path, f"\\ref 1\n{lines}\n", "toolbox")
    assert spans(document, "ge") == [("A", "üüü"), ("B", "üüü"), ("C", "x")]


def test_toolbox_file_of_several_texts(tmp_path):
    (tmp_path / "all.txt").write_text("\\id a\n\\ref 1\n\\tx x\n\\ps N\n\\id b\n\\ref 1\n\\tx y\n")
    first, second = read(tmp_path / "all.txt", "toolbox")
    assert (first.name, column(first, "ps"), second.name, words(second)) == ("a", ["N"], "b", "y")
