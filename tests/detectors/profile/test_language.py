"""Language identification, without a database."""

import pytest

from annograph_detectors.profile.language.identify import builtin_languages, identify
from annograph_detectors.profile.language.words import bag_of_words, sample
from annograph_detectors.profile.verdict import SURE
from tests.detectors.profile.treebanks import FORM, counts, gold


def bag(data, name, part=slice(None)):
    return bag_of_words(counts(data, f"{name}.conllu", FORM, part).items())


def language(text):
    return identify(bag_of_words([(text, 1)]), {})[0].language


def test_the_treebanks_are_right_or_unsure(data):
    right = 0
    for row in gold(data):
        guesses = identify(bag(data, row["file"].removesuffix(".conllu")), {})
        if (guesses[0].language if guesses else "-") in (row["language"], row["also_accepted"]):
            right += 1
        else:
            assert guesses[0].confidence < SURE, row["file"]
    assert right >= 0.88 * len(gold(data))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ⲡⲉϫⲁϥ ⲛⲁⲩ ϫⲉ ⲡⲛⲟⲩⲧⲉ", "cop"),
        ("ἐν ἀρχῇ ἦν ὁ λόγος καὶ ὁ λόγος ἦν πρὸς τὸν θεόν", "grc"),
        ("ذَهَبَ الوَلَدُ إِلَى المَدْرَسَةِ فِي الصَّبَاحِ مَعَ أَصْدِقَائِهِ الَّذِينَ يَسْكُنُونَ هُنَاكَ", "ara"),
        ("DER HUND UND DIE KATZE SIND NICHT IM GARTEN", "deu"),
    ],
)
def test_scripts(text, expected):
    assert language(text) == expected


def test_han_words_are_joined():
    assert " " not in sample(bag_of_words([("我们 今天 去 学校", 1)]))


def test_no_words_no_language():
    assert identify(bag_of_words([("_", 9), ("12", 1), ("https://example.org", 1)]), {}) == []


@pytest.mark.parametrize("name", ["got_proiel", "gsw_uzh", "fro_srcmf"])
def test_an_unknown_language_is_unsure(data, name):
    assert identify(bag(data, name), {}, word_lists=False)[0].confidence < SURE


@pytest.mark.parametrize("name", ["hsb_ufal"])
def test_a_published_profile_names_a_language_that_the_ngrams_lack(data, name):
    best = identify(bag(data, name), {}, word_lists=False)[0]
    assert (best.language, best.confidence >= SURE) == (name[:3], True)


def test_a_language_is_listed_once():
    known = builtin_languages()
    assert len(known) >= 400
    assert (known["glv"], known["est"], "ekk" in known) == ("trigrams", "n-grams", False)


def test_a_profile_wins_its_own_language_and_no_other(data):
    first, rest = slice(1500), slice(1500, None)
    profiles = {"fro": bag(data, "fro_srcmf", first), "hsb": bag(data, "hsb_ufal", first)}
    expected = {"fro_srcmf": "fro", "hsb_ufal": "hsb", "fr_sequoia": "fra", "pl_lfg": "pol"}
    for name, code in expected.items():
        best = identify(bag(data, name, rest), profiles, word_lists=False)[0]
        assert (best.language, best.confidence >= SURE) == (code, True)
    other = identify(bag(data, "got_proiel"), profiles, word_lists=False)[0]
    assert other.confidence < SURE


def test_the_order_of_the_values_does_not_matter(data):
    words = bag(data, "sr_set")
    assert sample(words) == sample(dict(reversed(words.items())))
