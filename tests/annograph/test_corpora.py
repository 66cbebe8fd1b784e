import subprocess
import sys

import pytest

from annograph.cli.commands.demo import EXAMPLES, STEPS


@pytest.fixture
def harbour(run, name):
    assert run("load", name, EXAMPLES / "harbour").code == 0
    return name


def test_corpora_and_info_say_what_is_stored(run, harbour):
    (row,) = [r for r in run("corpora", "--format", "json").json() if r["name"] == harbour]
    assert (row["documents"], row["tokens"], row["sentences"]) == (1, 60, 5)
    columns = {row["column"]: row for row in run("info", harbour, "--format", "json").json()}
    assert (columns["upos"]["count"], columns["upos"]["values"]) == (60, 13)
    layers = run("info", harbour, "--layers", "--format", "json").json()
    assert {row["layer"]: row["kind"] for row in layers}["const"] == "struct"
    (document,) = run("info", harbour, "--documents", "--format", "json").json()
    assert (document["document"], document["meta::title"]) == ("ferry", "The old ferry")
    assert "1 document, 60 tokens, 5 sentences" in run("info", harbour).out


def test_a_layer_and_then_the_corpus_are_deleted(run, harbour):
    assert "It has: " in run("delete", harbour, "--layer", "cnst").err
    assert run("delete", harbour, "--layer", "const").code == 0
    assert run("search", harbour, "cat", "--count").out == "0\n"
    assert run("search", harbour, "upos", "--count").out == "60\n"
    assert run("delete", harbour).code == 0
    assert run("delete", harbour).code == 1


def test_an_unknown_corpus_names_the_nearest(run, harbour):
    outcome = run("info", harbour.upper())
    assert (outcome.code, outcome.out) == (1, "")
    assert f"Did you mean '{harbour}'" in outcome.err


def test_the_demo_shows_each_command_and_runs_twice(demo, run):
    assert demo.count("$ annograph ") == len(STEPS)
    assert "old ferry" in demo.replace("[", "").replace("]", "")
    assert run("demo").code == 0


def test_help_imports_nothing_slow():
    code = "import sys, annograph.cli; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "typer" in imported.split()
    assert not {"neo4j", "numpy", "lxml", "lark", "fastapi", "pyoxigraph"} & set(imported.split())
