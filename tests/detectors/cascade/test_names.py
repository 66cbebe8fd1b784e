import unicodedata

import pytest

from annograph_base.errors import UsageError
from annograph_detectors.cascade.names.persons import SURNAME_SPAN
from annograph_detectors.cascade.wordlists import WordLists


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Dort sprach Karl H. von Stetten.", ["PER Karl H. von Stetten"]),
        ("Das meint Umweltministerin Zorbatek.", ["PER Zorbatek"]),
        ("Prof. Bier trinkt ein Bier. Biers Glas ist leer.", ["PER Bier", "PER Biers"]),
        ("Er wohnt in Essen und mag das Essen.", ["GEO Essen"]),
        ("Sie flog von New York nach Ostdeutschland.", ["GEO New York", "GEO Ostdeutschland"]),
        ("Die Basler Polizei sucht französische Zeugen.", ["GEO Basler", "GEO französische"]),
        ("Der Lehrer gab dem Bürger logische Gründe.", []),
        ("Frankreichs Bauern besuchen die Gemeinde Zwirkau.", ["GEO Frankreichs", "GEO Zwirkau"]),
        (
            "Acotec wächst. Die Basler Acotec GmbH freut das.",
            ["FA Acotec", "GEO Basler", "FA Acotec GmbH"],
        ),
        ("Die Axel Springer AG wächst.", ["FA Axel Springer AG"]),
        ("Die Zorbex-Tochter Nuvatek kauft bei Zorbex.", ["FA Nuvatek", "FA Zorbex"]),
        (
            "Die Firma Olivetti Personal Computers (OPC) wächst. Das freut OPC.",
            ["FA Olivetti Personal Computers", "FA OPC", "FA OPC"],
        ),
        ("Die EDV-Tochter der Firma wartet die EDV.", []),
        ("Das Betriebssystem Zorix 2.1 ist da. Zorix läuft.", ["PROD Zorix 2.1", "PROD Zorix"]),
    ],
)
def test_names(annotated, text, names):
    assert annotated(text).spans("name") == names


def test_a_surname_that_is_a_common_word_holds_for_a_limited_stretch(annotated):
    def persons(between):
        text = "Prof. Bier kam. " + "Es regnete. " * between + "Bier war teuer."
        return annotated(text).spans("name", "PER")

    assert persons(SURNAME_SPAN - 1) == ["Bier", "Bier"]
    assert persons(SURNAME_SPAN) == ["Bier"]


def test_decomposed_umlauts_are_understood(annotated):
    assert len(annotated(unicodedata.normalize("NFD", "Er mag Zürich.")).spans("name", "GEO")) == 1


def test_names_reach_the_tagger(annotated):
    text = annotated("Prof. Bier trinkt ein Bier in der Wittenberger Altstadt.")
    assert text.tags == ["NN", "NE", "VVFIN", "ART", "NN", "APPR", "ART", "ADJA", "NN", "$."]


def test_users_add_and_remove_entries(annotated, tmp_path):
    firms, places = tmp_path / "firms.txt", tmp_path / "places.txt"
    firms.write_bytes("# ours\r\nGrüner Punkt\r\n".encode("utf-16"))
    places.write_text("!Berlin\nAuenland\n", "utf-8")
    lists = WordLists({"companies": [firms], "places": [places]})
    text = annotated("Grüner Punkt wirbt für das Auenland und in Berlin.", lists)
    assert text.spans("name", "FA") == ["Grüner Punkt"]
    assert text.spans("name", "GEO") == ["Auenland"]


def test_an_unknown_list_is_refused():
    with pytest.raises(UsageError, match=r"no word list 'firms'.*companies"):
        WordLists({"firms": []})
