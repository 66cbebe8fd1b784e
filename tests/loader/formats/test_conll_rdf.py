import pytest

from annograph_base.errors import InputError
from tests.loader.assembly.files import covered, read, save, tokens

TURTLE = """@prefix : <http://example.org/corpus#> .
@prefix powla: <http://purl.org/powla/powla.owl#> .
@prefix conll: <http://ufal.mff.cuni.cz/conll2009-st/task-description.html#> .
@prefix nif: <http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:s10_0 a nif:Sentence .
:s10_1 a nif:Word; conll:WORD "Ja"; conll:HEAD :s10_0 .
:s9_0 a nif:Sentence; rdfs:comment "sent_id = first"; nif:nextSentence :s10_0 .
:s9_1 a nif:Word; conll:WORD "Geh"; conll:ID "1"; conll:HEAD :s9_0; conll:EDGE "root";
  conll:A2 :s9_4; nif:nextWord :s9_2-3 .
:s9_2-3 a nif:Word; conll:WORD "zum"; conll:ID "2-3"; nif:nextWord :s9_2 .
:s9_2 a nif:Word; conll:WORD "zu"; conll:ID "2"; conll:HEAD :s9_4; conll:EDGE "case";
  nif:nextWord :s9_3 .
:s9_3 a nif:Word; conll:WORD "dem"; conll:ID "3"; conll:HEAD :s9_4; conll:EDGE "det";
  powla:hasParent :np; nif:nextWord :s9_4 .
:s9_4 a nif:Word; conll:WORD "Tor"; conll:ID "4"; conll:UPOS "NOUN"; conll:FEAT "Case=Dat";
  conll:HEAD :s9_1; conll:EDGE "obl"; powla:hasParent :np .
:np a powla:Node, conll:PARSE; <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "NP" .
"""


def test_rows_become_terminals_and_links_edges(tmp_path):
    (document,), _ = read(save(tmp_path, {"a.ttl": TURTLE}))
    assert tokens(document) == ["Geh", "zu", "dem", "Tor", "Ja"]
    assert document.sentences() == [range(4), range(4, 5)]
    assert document.terminals[3].annotations == {
        "upos": "NOUN",
        "feats": "Case=Dat",
        "Case": "Dat",
        "deprel": "obl",
    }
    edges = {
        (e.source.tok, e.component, *e.annotations.values(), e.target.tok) for e in document.edges
    }
    assert edges == {
        ("Geh", "dep", "obl", "Tor"),
        ("Tor", "dep", "case", "zu"),
        ("Tor", "dep", "det", "dem"),
        ("Geh", "a2", "Tor"),
    }
    assert {covered(document, node): node.annotations for node in document.nonterminals} == {
        "zu dem": {"mwt_form": "zum"},
        "dem Tor": {"value": "NP"},
        "Geh zu dem Tor": {"sent_id": "first"},
        "Ja": {},
    }


def test_a_dangling_head_is_named(tmp_path):
    save(tmp_path, {"a.ttl": TURTLE.replace("HEAD :s9_1", "HEAD :s9_7")})
    with pytest.raises(InputError, match="s9_7>, which is no word"):
        read(tmp_path)
    assert len(read(tmp_path, skip_broken=True)[0][0].terminals) == 5
