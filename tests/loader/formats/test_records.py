"""Texts in rows and in JSON, Excel workbooks and Word documents."""

import csv
import datetime
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

import annograph
from annograph_base.errors import InputError
from annograph_loader.files import packages
from tests.loader.assembly.files import tokens
from tests.loader.assembly.test_finding import zipped
from tests.loader.formats.written import edges, loaded, spans

TEXTS = [
    ["id", "text", "label"],
    ["a", 'She said "no"; twice,\n\nin fact.', "neg"],
    ["7", "Fine crew, calm sea.", ""],
]
W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
WORD = {
    "word/document.xml": f"""<w:document {W}><w:body>
<w:p><w:pPr><w:pStyle w:val="Title"/><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>Bo</w:t></w:r>
<w:r><w:t>ats</w:t></w:r></w:p>
<w:p><w:commentRangeStart w:id="1"/><w:r><w:t>They</w:t></w:r><w:commentRangeEnd w:id="1"/><w:r>
<w:commentReference w:id="1"/></w:r>
<w:del><w:r><w:delText>swam</w:delText></w:r></w:del><w:ins><w:r><w:tab/><w:t>sank.</w:t></w:r>
</w:ins>
<w:r><w:instrText>PAGE</w:instrText><w:footnoteReference w:id="2"/></w:r></w:p></w:body>
</w:document>""",
    "word/comments.xml": f"""<w:comments {W}><w:comment w:id="1"><w:p><w:r><w:t>who?</w:t></w:r>
</w:p></w:comment></w:comments>""",
    "word/footnotes.xml": f"""<w:footnotes {W}><w:footnote w:id="2"><w:p><w:r><w:t>In 1912.</w:t>
</w:r></w:p></w:footnote></w:footnotes>""",
}


def saved(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


def workbook(merged=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    book.save(out := io.BytesIO())
    return out.getvalue()


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize("title", [[], [["Reviews of 2024", "", ""], ["", "", ""]]])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", None])
def test_a_text_in_each_row(tmp_path, delimiter, title):
    rows = [*title, *TEXTS]
    file = (
        ("r.csv", saved(rows, delimiter=delimiter)) if delimiter else ("r.xlsx", workbook(s=rows))
    )
    documents, _ = loaded(tmp_path, *file)
    assert [(d.name, d.texts[0].content, d.metadata) for d in documents] == [
        ("a", TEXTS[1][1], {"id": "a", "label": "neg"}),
        ("r_7", TEXTS[2][1], {"id": "7"}),
    ]


@given(
    st.lists(
        st.text('ab ,;"\n\té', min_size=1).map(lambda text: f"One two {text}x three"),
        min_size=1,
        max_size=4,
    )
)
def test_any_texts_survive_a_csv_file(tmp_path_factory, texts):
    content = saved([["n", "text"], *enumerate(texts)])
    documents, _ = loaded(tmp_path_factory.mktemp("rows"), "a.csv", content)
    assert [d.texts[0].content.split() for d in documents] == [text.split() for text in texts]


def test_quotation_marks_between_tabs_may_be_the_texts_own(tmp_path):
    content = 'ham\t"Are you there yet\nspam\tWin a boat now"\nham\tSee you at six\n'
    documents, _ = loaded(tmp_path, "sms.txt", content)
    assert [d.metadata["col1"] for d in documents] == ["ham", "spam", "ham"]


def test_a_row_with_a_stray_delimiter_is_named(tmp_path):
    rows = "".join(f"{n},The boat was late again.,neg\n" for n in range(9))
    with pytest.raises(InputError, match="line 11: the row has 4 columns, not 3"):
        loaded(tmp_path, "a.csv", f"id,text,label\n{rows}9,Fine crew, calm sea.,pos\n")


def test_numbered_lines_are_sentences(tmp_path):
    (document,), _ = loaded(tmp_path, "a.txt", "1\tIt sank on 3. May.\n2\tNobody was on board.\n")
    assert spans(document, "sent_id") == [
        ("It sank on 3 . May .", "1"),
        ("Nobody was on board .", "2"),
    ]


def test_a_sheet_with_a_word_in_each_row(tmp_path):
    rows = [
        ["word", "ner", "seen"],
        ["Mara", "B-PER", datetime.date(2024, 2, 1)],
        [1.0, "O"],
        [],
        ['"a,b"', "O", 0.1],
    ]
    content = workbook(words=rows, meta=[["genre", "log"]], sums=[[1, 2], [3, 4]])
    (document,), _ = loaded(tmp_path, "a.xlsx", content)
    assert (tokens(document), document.sentences()) == (
        ["Mara", "1", '"a,b"'],
        [range(2), range(2, 3)],
    )
    assert spans(document, "seen") == [('"a,b"', "0.1"), ("Mara", "2024-02-01")]
    assert (spans(document, "ner"), document.metadata) == ([("Mara", "PER")], {"genre": "log"})
    (file,) = annograph.load("x", tmp_path, dry_run=True)["files"]
    assert file["left_out"] == ["the sheet sums"]


def test_merged_cells_are_spans(tmp_path):
    rows = [
        ["dipl", "norm", "line"],
        ["I'm", "I", 1],
        [None, "am"],
        ["in", "in"],
        ["Oslo", "Oslo", 2],
    ]
    (document,), _ = loaded(tmp_path, "a.xlsx", workbook(["A2:A3", "C2:C4"], s=rows))
    assert tokens(document) == ["I'm", "in", "Oslo"]
    assert spans(document, "line") == [("I'm in", "1"), ("Oslo", "2")]
    assert spans(document, "norm")[:2] == [("I'm", "I"), ("I'm", "am")]


def test_a_word_document(tmp_path):
    (document,), _ = loaded(tmp_path, "a.docx", zipped(WORD))
    assert document.texts[0].content == "Boats\nThey\tsank."
    assert document.sentences() == [range(1), range(1, 4)]
    assert spans(document, "p_style") == [("Boats", "Title")]
    assert spans(document, "comment") == [("They", "who?")]
    assert spans(document, "footnote") == [("", "In 1912.")]


def test_office_files_have_a_limit_and_checksums_of_their_own(tmp_path, monkeypatch):
    other = WORD | {"word/document.xml": WORD["word/document.xml"].replace("sank", "rose")}
    one, two = (loaded(tmp_path, "a.docx", zipped(parts))[0][0] for parts in (WORD, other))
    assert one.layers["docx"].digest != two.layers["docx"].digest
    monkeypatch.setattr(packages, "MAX_OFFICE", 100)
    for file in (("a.docx", zipped(WORD)), ("a.xlsx", workbook(s=TEXTS))):
        with pytest.raises(InputError, match="unpacks to more than"):
            loaded(tmp_path, *file)


@pytest.mark.parametrize(
    ("record", "name"),
    [
        ({"label": [[2, 6, "PER"]]}, "label"),
        ({"label": [[3, 7, "PER"]]}, "label"),
        ({"entities": [{"id": 1, "label": "PER", "start_offset": 2, "end_offset": 6}]}, "entity"),
        ({"spans": [{"start": 2, "end": 6, "label": "PER"}], "_input_hash": 5}, "label"),
        ({"ents": [{"start": 2, "end": 6, "label": "PER"}]}, "entity"),
    ],
    ids=["doccano", "in UTF-16 units", "doccano with relations", "Prodigy", "spaCy"],
)
def test_spans_in_json(tmp_path, record, name):
    content = lines({"text": "😊 Mara sails", "meta": {"page": 3}} | record)
    (document,), _ = loaded(tmp_path, "a.jsonl", content)
    assert (spans(document, name), document.metadata) == ([("Mara", "PER")], {"page": "3"})


def test_spacys_tokens_and_doccanos_relations(tmp_path):
    record = {
        "text": "Mara's boat",
        "tokens": [
            {"id": 0, "start": 0, "end": 4, "tag": "NNP", "pos": "PROPN", "dep": "poss", "head": 2},
            {"id": 1, "start": 4, "end": 6, "dep": "case", "head": 0},
            {"id": 2, "start": 7, "end": 11, "dep": "ROOT", "head": 2},
        ],
        "entities": [
            {"id": n, "label": "X", "start": a, "end": b} for n, a, b in ((0, 0, 4), (1, 7, 11))
        ],
        "relations": [{"from_id": 0, "to_id": 1, "type": "owns a"}],
    }
    (document,), _ = loaded(tmp_path, "a.json", json.dumps([record], indent=2))
    assert document.terminals[0].annotations == {"xpos": "NNP", "upos": "PROPN", "deprel": "poss"}
    assert edges(document, "dep") == [("Mara", "'s", "case"), ("boat", "Mara", "poss")]
    assert edges(document, "owns_a") == [("Mara", "boat")]


def test_spacys_training_format(tmp_path):
    words = [
        {"orth": "Mara", "ner": "U-PER", "head": 1, "dep": "nsubj"},
        {"orth": "sails", "head": 0},
    ]
    content = json.dumps([{"id": 0, "paragraphs": [{"sentences": [{"tokens": words}]}]}])
    (document,), _ = loaded(tmp_path, "a.json", content)
    assert spans(document, "ner") == [("Mara", "PER")]
    assert edges(document, "dep") == [("sails", "Mara", "nsubj")]


def test_lists_of_words(tmp_path):
    record = {
        "tokens": ["Mara", "sails"],
        "ner_tags": [1, 0],
        "head": ["2", "0"],
        "deprel": ["nsubj", "root"],
    }
    (document,), said = loaded(tmp_path, "a.jsonl", lines(record, record))
    assert edges(document, "dep") == [("sails", "Mara", "nsubj")] * 2
    assert "ner_tags has numbers" in said
    documents, _ = loaded(tmp_path, "a.jsonl", lines(*(record | {"label": x} for x in "ab")))
    assert [each.metadata for each in documents] == [{"label": "a"}, {"label": "b"}]


@pytest.mark.parametrize(
    ("third", "message"),
    [
        ('{"tokens": ["a", "b"], "pos": ["X"]}', "line 3: it has 2 tokens, but 1 pos"),
        ('{"tokens": ["a"] "pos": 1}', "line 3: not valid JSON"),
        ('{"tokens": ["a"', "line 3: not valid JSON"),
        ("[" * 100_000, "line 3: its JSON is nested too deeply"),
    ],
    ids=["lengths", "comma", "cut off", "deep"],
)
def test_faults_in_json_have_their_lines(tmp_path, third, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, "a.jsonl", lines(*[{"tokens": ["a"], "pos": ["X"]}] * 2) + third)


def test_notes_beside_a_table_that_starts_anywhere_are_left_out(tmp_path):
    rows = [[], *([None, None, *row] for row in TEXTS)]
    content = workbook(notes=[["About this file"], ["It was made by hand in spring."]], data=rows)
    assert [document.name for document in loaded(tmp_path, "r.xlsx", content)[0]] == ["a", "r_7"]


def test_a_field_called_form_does_not_make_a_table_of_words(tmp_path):
    content = "form,text\nA,The boat was late.\nB,The crew was fine.\n"
    documents, _ = loaded(tmp_path, "a.csv", content)
    assert [document.metadata for document in documents] == [{"form": "A"}, {"form": "B"}]


def test_json_behind_a_comment_is_no_prose(tmp_path):
    with pytest.raises(InputError, match="line 1: not valid JSON"):
        loaded(tmp_path, "a.txt", '// exported on Monday\n{"text": "The boat was late."}\n')
