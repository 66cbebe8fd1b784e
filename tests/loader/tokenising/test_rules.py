"""Tokens and sentences by language."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph_base.progress import Progress
from annograph_loader.tokenising import segmenting
from annograph_loader.tokenising.choosing import rules_for
from annograph_loader.tokenising.rules import rules_of
from benchmarks.tokenising import gold

ENGLISH = "We don't know where the children have gone, but they can't be far from the house.\n"
FRENCH = "L'enfant qu'elle a vu hier dans le jardin n'est pas encore rentré à la maison.\n"


def split(rules, text):
    return " ".join(text[start:end] for start, end in rules.tokens(text))


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("eng", "I don’t think John's shouldn't've", "I do n’t think John 's should n't 've"),
        ("eng", "We cannot, CAN'T, gonna", "We can not , CA N'T , gon na"),
        ("eng", "a well-known non-profit e-mail", "a well - known non-profit e-mail"),
        ("eng", "Mr. J. Doe, U.S. No. 5, etc. No.", "Mr. J. Doe , U.S. No. 5 , etc. No ."),
        ("eng", "So am I. O'Neill's $3,500.20", "So am I . O'Neill 's $ 3,500.20"),
        ("eng", "(see https://x.org/a-b_(c)).", "( see https://x.org/a-b_(c) ) ."),
        ("eng", "a-b@x.org, my-site.com: @me #tag :-)", "a-b@x.org , my-site.com : @me #tag :-)"),
        (None, "Hi👍🏽👩‍👩‍👧🇩🇪🇫🇷❤️!", "Hi 👍🏽 👩‍👩‍👧 🇩🇪 🇫🇷 ❤️ !"),
        ("deu", "am 3. Mai z.B. US-Bürger, Nr. 7.", "am 3. Mai z.B. US-Bürger , Nr. 7 ."),
        ("fra", "Qu'a-t-il vu aujourd'hui, l’été?", "Qu' a -t-il vu aujourd'hui , l’ été ?"),
        ("ita", "dell'acqua, un po' più", "dell' acqua , un po ' più"),
        ("cat", "l'intel·lecte, fer-ho", "l' intel·lecte , fer -ho"),
    ],
)
def test_tokens(language, text, expected):
    assert split(rules_of(language), text) == expected


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("eng", ["Mr. Smith met J. Doe of the U.S. Army.", "He was 25.", "Then he left."]),
        ("eng", ["They sell the pens, inks etc.", "The shop is great! 😀", "Go there."]),
        ("deu", ["Dr. Meier kam am 3. Mai.", "Er blieb ca. Tausend Tage."]),
    ],
)
def test_sentences(language, expected):
    rules, text = rules_of(language), " ".join(expected)
    found = rules.tokens(text)
    assert [
        text[found[s[0]][0] : found[s[-1]][1]] for s in rules.sentences(text, found)
    ] == expected


PIECES = [*"aI1.'-@# \n!好ก\u0301\u200d😀", "n't", "l'", "-il", "www.", "Mr", "cannot", ".com"]


@given(
    st.lists(st.sampled_from(PIECES) | st.text(max_size=2)).map("".join),
    st.sampled_from(["eng", "deu", "fra", "ita", "cat", "zho"]),
)
def test_every_character_is_in_one_token_and_every_token_in_one_sentence(text, language):
    rules = rules_for(language, lambda message: None)
    found = rules.tokens(text)
    assert all(start < end for start, end in found)
    assert "".join(text[start:end] for start, end in found) == "".join(text.split())
    assert [i for each in rules.sentences(text, found) for i in each] == list(range(len(found)))


def test_gum(data):
    sentences = list(gold(sorted((data / "gum" / "dep").glob("*.conllu"))[1::12]))
    right = sum(len({*rules_of("eng").tokens(text)} & {*spans}) for text, spans in sentences)
    assert right > 0.98 * sum(len(spans) for _, spans in sentences)


def tried(folder, files, **options):
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    loaded = annograph.load("none", folder, dry_run=True, progress=Progress(), **options)
    return {row["file"].rpartition("/")[2]: row for row in loaded["files"]}, loaded["account"]


def test_each_file_has_its_language_and_a_short_one_that_of_the_others(tmp_path):
    files = {"a.txt": "Don't.", "b.txt": ENGLISH * 9, "c.txt": ENGLISH * 8, "d.txt": FRENCH * 2}
    rows, account = tried(tmp_path, files)
    assert rows["a.txt"]["first_words"] == ["Do", "n't", "."]
    assert rows["d.txt"]["first_words"][:2] == ["L'", "enfant"]
    assert "language: French (fra), detected" in account


def test_a_short_row_has_the_language_of_its_file(tmp_path):
    rows, _ = tried(tmp_path, {"a.csv": "id,text\n0,Don't.\n" + f'1,"{ENGLISH.strip()}"\n' * 9})
    assert rows["a.csv"]["first_words"] == ["Do", "n't", "."]


@pytest.mark.parametrize(("code", "second"), [("en", "do"), ("fra", "don't"), ("und", "don't")])
def test_a_given_language_holds(tmp_path, code, second):
    rows, account = tried(tmp_path, {"a.txt": ENGLISH}, language=code)
    assert rows["a.txt"]["first_words"][1] == second
    assert "as given" in account


def test_without_a_segmenter_one_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(segmenting, "available", lambda: False)
    with pytest.warns(UserWarning, match="pip install icu4py"):
        tried(tmp_path, {"a.txt": "我们今天在北京学习中文。"})


@pytest.mark.parametrize("expected", ["我们 今天 在 北京 学习 Python 。", "ฉัน รัก ภาษา ไทย"])
def test_the_segmenter(expected):
    pytest.importorskip("icu4py")
    assert split(rules_for(None, print), expected.replace(" ", "")) == expected
