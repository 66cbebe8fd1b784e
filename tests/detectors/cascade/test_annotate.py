import pytest

from annograph_graphstore import catalogue
from annograph_graphstore.reading.documents import read_documents

TEXT = (
    "Neue Wege\n\nDr. Anna Müller leitet seit dem 3. Mai die Acotec GmbH in Basel. Acotec wächst.\n"
)
UNITS = """
MATCH (c:Corpus:Annograph {name: $corpus})
MATCH (n:Nonterminal {layer: "rst"}) WHERE c.left <= n.left <= c.right
MATCH (a:Terminal {left: n.left}), (b:Terminal {left: n.right})
RETURN a.tok AS first, b.tok AS last
"""
TABLE = """FORM	pos	ner
Anna	NE	B-PER
Müller	NE	I-PER
wohnt	VVFIN	O
in	APPR	O
Basel	NN	B-LOC
Stadt	NN	I-LOC

Sie	PPER	O
mag	VVFIN	O
Brot	NN	B-LOC
"""


@pytest.fixture
def load(run, name, tmp_path):
    def load(file, content, *options):
        (tmp_path / file).write_text(content, "utf-8")
        outcome = run("load", name, tmp_path / file, *options)
        assert outcome.code == 0, outcome.err

    return load


@pytest.fixture
def stored(store, name):
    def stored(annotation):
        [document] = read_documents(store, catalogue.corpus(store, name))
        return sorted(
            (
                node.annotations[annotation],
                " ".join(document.terminals[i].tok for i in node.covered()),
            )
            for node in document.nonterminals
            if annotation in node.annotations
        )

    return stored


def test_raw_text_gets_all_layers_and_a_rerun_replaces_them(run, name, load, stored):
    load("news.txt", TEXT, "--from", "text")
    first = run("annotate", name, "--format", "json").json()
    assert {"layer": "names", "column": "name", "value": "FA", "count": 2} in first
    assert stored("sem") == [("LOC", "in Basel"), ("TEMP", "seit dem 3. Mai")]
    chunks = stored("cat")
    assert run("annotate", name, "--format", "json").json() == first
    assert stored("cat") == chunks
    assert run("search", name, 'cat="PP" >[func="AC"] cascade_pos="APPR"', "--count").out == "2\n"
    assert (
        "Anna\tNE\tB-PER\n"
        in run("export", name, "--to", "tsv", "--columns", "tok,cascade_pos,name").out
    )
    assert 'cat="MPN"' in run("export", name, "--to", "tiger", "--layer", "chunks").out
    assert "VVFIN" in run("export", name, "--to", "negra", "--layer", "chunks").out


def test_steps_run_alone_give_what_they_give_together(run, name, load, stored):
    load("news.txt", TEXT, "--from", "text")
    for step in ("structure", "names", "tags", "chunks", "clauses", "phrases"):
        outcome = run("annotate", name, "--steps", step)
        assert (outcome.code, outcome.err) == (0, "")
    alone = [stored(column) for column in ("structure", "name", "cat", "sem", "clause")]
    assert run("annotate", name).code == 0
    assert [stored(column) for column in ("structure", "name", "cat", "sem", "clause")] == alone


def test_own_grammar_and_missing_steps(run, name, load, stored, tmp_path):
    load("gold.tsv", TABLE)
    rules = tmp_path / "mine.grammar"
    rules.write_text("VP --> VVFIN=HD APPR=MO\nNP --> NN\n", "utf-8")
    refused = run("annotate", name, "--grammar", rules)
    assert refused.code == 1 and "mine.grammar, line 2" in refused.err
    rules.write_text("VP --> VVFIN=HD APPR=MO\n", "utf-8")
    assert "tags" in run("annotate", name, "--steps", "chunks", "--grammar", rules).err
    assert stored("cat") == [("VP", "wohnt in")]


def test_learnt_lists_are_shown_without_a_change(run, store, name, load):
    load("news.txt", TEXT, "--from", "text")
    version = catalogue.corpus(store, name).version
    rows = run("annotate", name, "--show-learnt", "--format", "json").json()
    assert {"list": "companies", "entry": "Acotec", "evidence": "short form", "count": 1} in rows
    assert catalogue.corpus(store, name).version == version


def test_a_layer_from_a_file_is_never_replaced(run, name, load, stored):
    load("gold.tsv", TABLE, "--layer", "names")
    outcome = run("annotate", name)
    assert outcome.code == 1 and "'names' of its own" in outcome.err
    assert len(stored("ner")) == 3


@pytest.mark.parametrize("options", [("--steps", "parse"), ("--list", "places"), ("--list", "x=y")])
def test_wrong_calls(run, name, options):
    assert run("annotate", name, *options).code == 2


def test_evaluate(run, name, load):
    load("gold.tsv", TABLE.replace("Stadt\tNN", "heute\tADV").replace("mag\tVVFIN", "isst\tVVFIN"))
    load("news.txt", TEXT, "--from", "text")
    assert run("annotate", name).code == 0
    [tags] = run("evaluate", "tags", name, "--gold", "pos", "--format", "json").json()
    assert (tags["tokens"], tags["errors"], tags["accuracy"]) == (9, 1, 0.8889)
    errors = run("evaluate", "tags", name, "--gold", "pos", "--confusions", "--format", "json")
    assert errors.json() == [{"found": "NE", "gold": "NN", "count": 1}]
    rows = run("evaluate", "spans", name, "--gold", "ner", "--map", "LOC=GEO", "--format", "json")
    counts = {
        (r["label"], r["measure"]): (r["gold"], r["found"], r["correct"]) for r in rows.json()
    }
    assert [counts["GEO", m] for m in ("E1", "E2", "exact")] == [(2, 1, 1), (3, 1, 1), (2, 1, 0)]
    assert counts["all", "E2"] == (5, 3, 3)
    assert run("evaluate", "spans", name, "--gold", "pos").code == 2


def test_other_layers_move_to_the_new_tokens(run, name, load, stored):
    load("news.txt", "Dr. Meier kam am 3. Mai. Er blieb.\n", "--from", "text")
    segments = (
        '<segment id="1">Dr. Meier kam am 3. Mai.</segment><segment id="2">Er blieb.</segment>'
    )
    load("news.rs3", f"<rst><header><relations/></header><body>{segments}</body></rst>")
    assert run("annotate", name).code == 0
    assert ("TEMP", "am 3. Mai") in stored("sem")
    units = run("cypher", "--param", f"corpus={name}", "--format", "json", UNITS).json()
    assert {(unit["first"], unit["last"]) for unit in units} >= {("Dr.", "."), ("Er", ".")}
