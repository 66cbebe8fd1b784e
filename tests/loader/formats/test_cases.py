"""Small files, each after a real one that was once misread, with the right answers."""

import csv
import shutil
from pathlib import Path

import pytest

import annograph
from annograph_graphstore.writing.deleting import delete_corpus
from tests.loader.assembly.files import read, tokens

CASES = Path(__file__).with_name("cases")
with (CASES / "text.tsv").open(encoding="utf-8") as table:
    ROWS = [tuple(row) for row in csv.reader(table, delimiter="\t", quoting=csv.QUOTE_NONE)][1:]
QUERIES = [row for row in ROWS if row[1] != "words"]


@pytest.mark.parametrize(("file", "check", "right"), [row for row in ROWS if row not in QUERIES])
def test_the_words(file, check, right):
    documents, _ = read(CASES / file)
    assert [word for document in documents for word in tokens(document)] == right.split(" ")


@pytest.fixture(scope="module")
def corpus(store, tmp_path_factory):
    """All the files in one load, each under a name that tells its documents from the others'."""
    folder = tmp_path_factory.mktemp("cases")
    for file in {row[0] for row in QUERIES}:
        source = CASES / file
        for path in source.iterdir() if source.is_dir() else [source]:
            shutil.copy(path, folder / (source.stem + "".join(path.suffixes)))
    with pytest.warns(UserWarning, match="line 7: '0' is no label"):
        annograph.load("test_text_cases", folder, replace=True, store=store)
    yield "test_text_cases"
    delete_corpus(store, "test_text_cases")


@pytest.mark.parametrize(("file", "query", "right"), QUERIES)
def test_the_counts(store, corpus, file, query, right):
    name = Path(file).name.partition(".")[0]
    found = annograph.count(corpus, f"{query} & meta::doc=/{name}(_[0-9]+)?/", store=store)
    assert found == int(right)
