"""Running taggers: HanTa, and small programs that stand for other people's."""

import shlex
import sys

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph_detectors.taggers import hanta
from annograph_detectors.taggers.tables import read_table
from annograph_detectors.taggers.tagging import ToolFailure

WORDS = ["Die", "Häuser", "stehen", "z.B.", "in", "New", "York", "."]
TABLE = "ID\tFORM\n" + "".join(f"{i}\t{w}\n" for i, w in enumerate(WORDS, 1)) + "\n1\tJa\n"


@pytest.fixture
def corpus(store, name, tmp_path):
    (tmp_path / "text.tsv").write_text(TABLE, "utf-8")
    annograph.load(name, tmp_path / "text.tsv", store=store)
    return name


def program(code):
    return shlex.join([sys.executable, "-X", "utf8", "-c", code])


def exported(run, corpus, columns):
    lines = run("export", corpus, "--to", "tsv", "--columns", columns).out.splitlines()
    return [line.split("\t") for line in lines[1:] if line and not line.startswith("#")]


ECHO = "import sys\nfor line in sys.stdin: print(line.strip() and f'{line.strip()}\\t%s')"


def test_tools_run_side_by_side_and_replace_their_own_columns(run, corpus):
    lengths = f"length={program(ECHO % '{len(line) - 1}')}"
    rows = run("tag", corpus, "--tool", "hanta", "--tool", lengths, "--format", "json").json()
    assert [(row["columns"], row["tagged"]) for row in rows] == [
        ("hanta hanta_lemma", 9),
        ("length", 9),
    ]
    table = exported(run, corpus, "tok,hanta,hanta_lemma,length")
    assert table[1:3] == [["Häuser", "NN", "Haus", "6"], ["stehen", "VVFIN", "stehen", "6"]]
    assert run("tag", corpus, "--tool", f"length={program(ECHO % '$HOME;*')}").code == 0
    assert exported(run, corpus, "tok,hanta,length")[0] == ["Die", "ART", "$HOME;*"]


def test_tools_that_fail_are_named_and_store_nothing(run, store, corpus, tmp_path):
    noted = tmp_path / "pid"
    tools = {
        "good": program(ECHO % "X"),
        "crashes": program("print('Die\\tART'); exit('no model')"),
        "hangs": program(
            f"import os, time; open({str(noted)!r}, 'w').write(str(os.getpid())); time.sleep(99)"
        ),
        "floods": program("while True: print('x' * 9999)"),
        "missing": str(tmp_path / "nothing"),
    }
    outcome = run("tag", corpus, "--timeout", 5, *(f"--tool={n}={c}" for n, c in tools.items()))
    assert outcome.code == 1
    for message in (
        "'crashes' failed with status 1: no model",
        "'hangs' hangs",
        "'floods' was stopped",
        "'missing' cannot be started",
    ):
        assert message in outcome.err
    assert not psutil.pid_exists(int(noted.read_text()))
    assert {row["layer"] for row in annograph.layers(corpus, store=store)} & {*tools} == {"good"}


@pytest.mark.parametrize(
    ("tool", "code", "message"),
    [
        ("treetagger", 2, "not built in"),
        ("x=a | b", 2, "without a shell"),
        ("x='a", 2, "cannot be read"),
        ("a:b=cat", 2, "cannot name a tool"),
        ("table=cat", 1, "another name"),
    ],
)
def test_wrong_tools(run, corpus, tool, code, message):
    outcome = run("tag", corpus, "--tool", tool)
    assert outcome.code == code
    assert message in outcome.err


def test_other_tokens_are_aligned():
    output = "Die\tART\nHäuser\tNN\n<s>\nstehen\tV\nz.\tAPPR\nB.\tNN\nin\tAPPR\nNew York\tNE\n"
    tags = [row[0] for row in read_table(output, WORDS).rows]
    assert tags == ["ART", "NN", "V", "APPR || NN", "APPR", "NE", "NE", None]


@pytest.mark.parametrize(
    ("output", "suffixes", "second"),
    [
        ("Die\tART\tdie\r\nHäuser\tNN\tHäuser\r\n", ["", "_lemma"], ("NN", "Häuser")),
        ("Die ART Def\n\nHäuser NN Pl\n", ["", "_2"], ("NN", "Pl")),
        ("ART\nNN\n", [""], ("NN",)),
        (
            "# text = x\n1\tDie\t_\tDET\t_\t_\t2\t_\t_\t_\n2\tHäuser\t_\tNOUN\t_\t_\t0\t_\t_\t_\n",
            ["_upos"],
            ("NOUN",),
        ),
    ],
)
def test_shapes_of_output(output, suffixes, second):
    tagging = read_table(output, WORDS[:2])
    assert (tagging.suffixes, tagging.rows[1]) == (suffixes, second)


@pytest.mark.parametrize(
    ("output", "message"),
    [("\n".join(WORDS), "no tags"), ("ART\nNN\n", "2 lines for 8"), ("Die\tART\n", "other words")],
)
def test_useless_output(output, message):
    with pytest.raises(ToolFailure, match=message):
        read_table(output, WORDS)


@given(st.lists(st.text("aB1#<.-ü_", min_size=1, max_size=4), min_size=1, max_size=8))
def test_any_words_keep_their_tags(words):
    output = "".join(f"{word}\tTAG{number}\n" for number, word in enumerate(words))
    assert read_table(output, words).rows == [(f"TAG{n}",) for n in range(len(words))]


def test_hanta_takes_any_word():
    assert hanta.tags(["Die", "Ab" * 500 + "ung", "endet", ".", ""])[:3] == ["ART", "NN", "VVFIN"]
