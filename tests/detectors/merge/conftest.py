"""Small tables, where the right result can be seen."""

import pytest

import annograph

MODELS = {"a": "stts", "b": "stts", "c": "stts", "gold": "stts", "penn": "penn"}
MODELS |= {"upos": "ud-pos", "feats": "ud-feats", "smor": "smor"}


@pytest.fixture
def load(store, name, tmp_path):
    """Loads a table whose cells are separated by `;`, and selects its columns' tagsets."""

    def load(table, corpus=name, models=MODELS):
        rows = [[cell.strip() for cell in line.split(";")] for line in table.strip().splitlines()]
        lines = [f"# global.columns = {' '.join(rows[0])}", *map("\t".join, rows[1:])]
        (tmp_path / "text.tsv").write_text("\n".join(lines) + "\n", "utf-8")
        annograph.load(corpus, tmp_path / "text.tsv", format="table", store=store)
        for column in rows[0][1:]:
            if column in models:
                annograph.select(corpus, column, model=models[column], store=store)
        return corpus

    return load


@pytest.fixture
def column(store, name):
    def column(key, corpus=name):
        text = """MATCH (c:Corpus:Annograph {name: $corpus})
                  MATCH (t:Terminal) WHERE t.left >= c.left AND t.left <= c.right
                  RETURN t[$key] AS value ORDER BY t.left"""
        return [row["value"] for row in store.read(text, corpus=corpus, key=key)]

    return column
