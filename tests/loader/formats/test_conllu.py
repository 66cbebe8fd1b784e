import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annograph_base.errors import InputError
from annograph_loader.document import builder


def line(number, form, head, *, feats="_", deps="_", misc="_"):
    relation = "_" if head == "_" else "dep" if head else "root"
    return f"{number}\t{form}\t_\t_\t_\t{feats}\t{head}\t{relation}\t{deps}\t{misc}\n"


GOOD = line(1, "Es", 2) + line(2, "geht", 0) + "\n"


def test_what_becomes_what(files):
    text = (
        "# newdoc id = x\n# meta::genre = news\n# sent_id = 1\n"
        + line("1-2", "zum", "_")
        + line(1, "zu", 3, deps="3:case")
        + line(2, "dem", 3, feats="Case=Dat", deps="1:x|3:det", misc="Case=odd|bare")
        + line(3, "Bus", 0, deps="0:root", misc="SpaceAfter=No")
        + line(4, "!", 3, deps="3:dep")
        + "\n"
    )
    [document] = files.read(text)
    assert (document.name, document.metadata) == ("sample", {"genre": "news"})
    assert document.texts[0].content == "zu dem Bus!"
    assert document.terminals[1].annotations == {
        "feats": "Case=Dat",
        "Case": "Dat",
        "deprel": "dep",
        "misc_Case": "odd",
        "misc": "bare",
    }
    assert document.layers["dep"].derived == {"Case": "feats"}
    spans = [(n.left, n.right, n.sentence, n.annotations) for n in document.nonterminals]
    assert spans == [(0, 3, True, {"sent_id": "1"}), (0, 1, False, {"mwt_form": "zum"})]
    into = {(e.source.tok, e.component, e.annotations["func"]) for e in document.edges[2:5]}
    assert into == {("Bus", "dep", "dep"), ("zu", "edep", "x"), ("Bus", "edep", "det")}
    assert not any(terminal.verbatim for terminal in document.terminals)
    assert files.write([document], "conllu") == text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (line("0.1", "ist", "_", deps="1:cop") + line(1, "gut", 0, deps="0.1:x"), ["gut"]),
        (line("1-1", "a", "_") + line(1, "a", 0), ["a"]),
        (line(1, "#", 0) + line(2, "_", 1) + line(3, "1 000", 1), ["#", "_", "1 000"]),
        (line(1, "e\u0301", 0), ["e\u0301"]),
        ("# global.columns = ID FORM UPOS X:Y\n1\ta\tDET\t*\n", ["a"]),
    ],
    ids=["empty node first", "range of one", "odd words", "not NFC", "plus"],
)
def test_odd_sentences_survive(files, text, words):
    [document] = files.read(text + "\n")
    assert files.words(document) == words
    assert files.write([document], "conllu") == text + "\n"


@pytest.mark.parametrize(
    "change",
    [str.rstrip, lambda t: t.replace("\n", "\t\n"), lambda t: "\n" + t.replace("\n\n", "\n\n \n")],
)
def test_untidy_files_give_the_same(files, change):
    assert files.write(files.read(change(GOOD * 2)), "conllu") == GOOD * 2


@pytest.mark.parametrize(
    ("broken", "message"),
    [
        (line(1, "a", 2) + line(2, "b", 1), "line 4: the HEADs form a cycle"),
        (line(1, "a", 0) + line(2, "b", 7), "line 5: the HEAD '7' is no word"),
        (line(1, "a", 0) + line(3, "b", 1), "line 5: the ID is '3' where 2"),
        (line(1, "a", 0, deps="4:x"), "line 4: the head 4 in DEPS"),
        (line("1-2", "a", "_") + line(1, "a", 0), "line 4: the range 1-2 runs past"),
        ("1\ta\t_\n", "line 4: the line has 3 columns"),
    ],
)
def test_a_broken_sentence_is_named_or_skipped(files, broken, message):
    text = GOOD + broken + "\n" + GOOD
    with pytest.raises(InputError, match=f"sample.txt, {message}.*--skip-broken"):
        files.read(text)
    assert files.write(files.read(text, skip_broken=True), "conllu") == GOOD * 2
    assert len(files.warnings) == 1


def test_repeated_ids(files):
    text = "".join(f"# newdoc id = {name}\n{GOOD}" for name in "aaba")
    documents = files.read(text)
    assert [(d.name, len(d.terminals)) for d in documents] == [("a", 4), ("b", 2), ("a_2", 2)]
    assert files.write(documents, "conllu") == text


def test_treebanks_have_their_counts_and_come_back(files, data):
    for path in sorted((data / "ud").glob("*.conllu")):
        text = path.read_bytes().decode()
        rows = [row.split("\t") for row in re.findall(r"^\d.*", text, re.MULTILINE)]
        words = [row for row in rows if row[0].isdigit()]
        enhanced = sum(item[:2] not in ("_", "0:") for row in rows for item in row[8].split("|"))
        documents = files.read(path, "conllu")
        edges = [edge.component for document in documents for edge in document.edges]
        assert sum(len(document.terminals) for document in documents) == len(words)
        nodes = sum(len(document.nonterminals) for document in documents)
        assert nodes == text.count("\n\n") + len(rows) - len(words)
        assert edges.count("dep") == sum(row[6] not in ("0", "_") for row in words)
        assert edges.count("edep") == enhanced
        assert files.write(documents, "conllu") == text, path.name


ITEMS = st.lists(
    st.sampled_from(["A=1", "b=2", "B=", "Case=x", "x", "A=3", "misc_A=1", "lemma=l", "a::b=c"]),
    max_size=3,
).map(lambda items: "|".join(items) or "_")
COMMENTS = st.lists(
    st.sampled_from(["# a = 1", "# b = 2", "#b=3", "# newpar", "#", "# meta::m = 1", "# c = "]),
    max_size=3,
)


@st.composite
def sentences(draw):
    lines = [comment + "\n" for comment in draw(COMMENTS)]
    for number in range(1, draw(st.integers(2, 4))):
        head = draw(st.sampled_from([*range(number), "_"]))
        deps = draw(st.sampled_from(["_", "0:root", "1:dep", "1:b|1:a", "0:x|1:y", "odd"]))
        form = draw(st.text("a#_=|é", min_size=1, max_size=2))
        lines.append(line(number, form, head, feats=draw(ITEMS), deps=deps, misc=draw(ITEMS)))
    return "".join(lines) + "\n"


@given(st.lists(sentences(), min_size=1, max_size=4), st.sampled_from([2, 100]))
def test_any_file_comes_back_whole_or_in_parts(files, blocks, size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(builder, "PART_SIZE", size)
        parts = files.read("".join(blocks), "conllu")
    assert [part.part for part in parts] == list(range(len(parts)))
    for part in parts:
        part.layers["dep"].verbatim = parts[0].layers["dep"].verbatim
    assert files.write(parts, "conllu") == "".join(blocks)
