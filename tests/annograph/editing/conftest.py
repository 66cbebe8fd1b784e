import io

import pytest

import annograph
from annograph_graphstore import catalogue
from annograph_graphstore.writing.deleting import delete_corpus

# With a multiword token, an empty node, parallel enhanced edges, and cells and comments that are
# not spelt as the writer would.
SAMPLE = """\
# newdoc id = one
# sent_id = 1
# text=Dogs don't bark
1 Dogs dog NOUN NNS Number=Plur 4 nsubj 4:nsubj|4:nsubj:xsubj _
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX VBP Mood=Ind|Tense=Pres 4 aux 4:aux Gloss=do|odd|Gloss=does
3 n't not PART RB _ 4 advmod 4:advmod|1:advmod _
4 bark bark VERB VB VerbForm=Inf 0 root 0:root SpaceAfter=No
4.1 bark bark VERB VB _ _ _ 4:conj _

# newdoc id = two
# sent_id = 2
1 Hello hello INTJ UH _ 0 root _ _
2 you _ _ _ _ _ _ _ _

"""
SAMPLE = "".join(x if x[0] == "#" else x.replace(" ", "\t") for x in SAMPLE.splitlines(True))


class Edited:
    """A corpus from CoNLL-U, to edit and to compare with its file."""

    def __init__(self, store, name, path):
        self.store, self.name, self.path = store, name, path
        self.original = path.read_bytes().decode()
        annograph.load(name, path, replace=True, discard_edits=True, store=store)

    def edit(self, query, *assignments, **options):
        return annograph.edit(self.name, query, assignments, store=self.store, **options)

    def undo(self, **options):
        return annograph.undo(self.name, store=self.store, **options)

    def count(self, query):
        return annograph.count(self.name, query, store=self.store)

    def history(self, *edit):
        return annograph.history(self.name, *edit, store=self.store)

    def cypher(self, tail, **options):
        """Write to the terminal `t`."""
        text = "MATCH (c:Corpus {name: $corpus}) MATCH (t:Terminal) "
        text += f"WHERE t.left >= c.left AND t.left <= c.right AND {tail}"
        options.setdefault("refresh", [self.name])
        annograph.cypher(text, {"corpus": self.name}, write=True, store=self.store, **options)

    def exported(self):
        annograph.export(self.name, "conllu", out := io.StringIO(), store=self.store)
        return out.getvalue()

    def catalogue(self):
        return {
            (c.label, c.key, c.source, c.count): catalogue.hits(self.store, c)
            for c in catalogue.corpus(self.store, self.name).columns
        }


@pytest.fixture(scope="module")
def _sample(store, tmp_path_factory):
    path = tmp_path_factory.mktemp("edit") / "sample.conllu"
    path.write_bytes(SAMPLE.encode())
    yield Edited(store, "test_edited", path)
    delete_corpus(store, "test_edited")


@pytest.fixture
def sample(_sample):
    """The sample, which is loaded again only after a test that has left it changed."""
    yield _sample
    if _sample.exported() != SAMPLE:
        Edited(_sample.store, _sample.name, _sample.path)


@pytest.fixture
def own(store, name, tmp_path):
    """The sample, or another file, in a corpus without a history."""

    def load(path=None):
        if path is None:
            (path := tmp_path / "sample.conllu").write_bytes(SAMPLE.encode())
        return Edited(store, name, path)

    return load
