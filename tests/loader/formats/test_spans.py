"""Vertical XML and CoNLL-2012."""

import re

import pytest

from annograph_base.errors import InputError
from annograph_loader.document import builder


def spans(document, name):
    nodes = (node for node in document.nonterminals if name in node.annotations)
    return sorted((node.left, node.right, node.annotations[name]) for node in nodes)


def test_vertical_need_not_be_well_formed(files):
    text = (
        '<text größe="A & B" dc.title="x > y">\n<s n="1">\n<a>\nR&D\tNN\n<b>\n&lt;\tSYM\n</a>\n'
        "<3\tSYM\n</b></s>\n<pb/>\n</text>\n"
    )
    [document] = files.read(text)
    assert document.metadata == {"größe": "A & B", "dc.title": "x > y"}
    assert files.words(document) == ["R&D", "<", "<3"]
    assert document.terminals[0].annotations == {"col2": "NN"}
    assert [spans(document, n) for n in ("a", "b", "s_n")] == [
        [(0, 1, "a")],
        [(1, 2, "b")],
        [(0, 2, "1")],
    ]
    assert [(n.left, n.empty) for n in document.nonterminals if "pb" in n.annotations] == [
        (2, True)
    ]


def test_a_line_that_only_starts_like_a_tag_is_a_token(files):
    line = "<a" + ' b="c"' * 200 + " <>"
    assert files.words(files.read(f"<s>\n{line}\n</s>\n", "vertical")[0]) == [line]


def test_vertical_documents_names_and_parts(files, monkeypatch):
    monkeypatch.setattr(builder, "PART_SIZE", 2)
    body = "<p>\n" + "<s>\na\tA\n<g/>\n.\tP\n</s>\n" * 2 + "</p>\n"
    text = "<!-- #vrt positional-attributes: word pos -->\n"
    parts = files.read(text + "".join(f'<doc id="{n}">\n{body}</doc>\n' for n in "xy"))
    assert [(part.name, part.part) for part in parts] == [("x", 0), ("x", 1), ("y", 0), ("y", 1)]
    for part in parts:
        assert (part.texts[0].content, part.terminals[0].annotations) == ("a.", {"pos": "A"})
        assert spans(part, "p") == [(0, 1, "p")]


def test_gum_has_a_span_for_each_element(files, data):
    for path in sorted((data / "gum" / "xml").iterdir())[::12]:
        text = path.read_text(encoding="utf-8")
        [document] = files.read(path)
        assert len(document.terminals) == sum("\t" in line for line in text.split("\n"))
        assert len(document.nonterminals) == len(re.findall(r"^<\w", text, re.MULTILINE)) - 1
        assert sum(node.sentence for node in document.nonterminals) == text.count("</s>")


ONTONOTES = """#begin document (nw/a); part 000
nw/a 0 0 Ann NNP (TOP(S(NP* - - - - (PERSON* (7|(8)
nw/a 0 1 Lee NNP *) - - - - *) 7)
nw/a 0 2 hurt VBD (VP* hurt 01 - - * -
nw/a 0 3 herself PRP (NP*)))) - - - - * (7)

#end document
"""


def test_ontonotes(files):
    first, second = files.read(ONTONOTES + ONTONOTES.replace("nw/a", "nw/b"))
    assert (first.name, second.name) == ("nw/a", "nw/b")
    assert spans(first, "entity") == [(0, 0, "8"), (0, 1, "7"), (3, 3, "7")]
    assert spans(first, "ne") == [(0, 1, "PERSON")]
    [link] = [edge for edge in first.edges if edge.component == "coref"]
    assert (link.source.left, link.target.left) == (3, 0)
    assert files.write([first], "ptb") == (
        "(TOP (S (NP (NNP Ann) (NNP Lee)) (VP (VBD hurt) (NP (PRP herself)))))\n"
    )


def test_a_mention_without_an_end(files):
    with pytest.raises(InputError, match="line 2: a mention of 7 begins, but never ends"):
        files.read(ONTONOTES.replace("*) 7)", "*) -"))


def test_pcc_has_a_mention_for_each_bracket(files, data):
    for path in (data / "pcc" / "coreference-conll").iterdir():
        rows = re.findall(r"^\d.*\t(.*)$", path.read_text(encoding="utf-8"), re.MULTILINE)
        entities = re.findall(r"\((\d+)", " ".join(rows))
        [document] = files.read(path, "conll2012")
        assert (document.name, len(document.terminals)) == (path.stem, len(rows))
        assert len(spans(document, "entity")) == len(entities)
        assert len(document.edges) == len(entities) - len(set(entities))
