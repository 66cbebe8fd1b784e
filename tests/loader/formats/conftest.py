"""Reading and writing without a database."""

import io
from pathlib import Path

import pytest

from annograph_loader.files.source import Source
from annograph_loader.format import Reading, Writing
from annograph_loader.formats import readers, writers


class Files:
    def __init__(self, folder):
        self.folder = folder
        self.warnings = []

    def source(self, content, name="sample.txt"):
        path = content
        if not isinstance(content, Path):
            path = self.folder / name
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Source(path, path.name, self.warnings.append)

    def format_of(self, content):
        source = self.source(content)
        scores = {name: reader.sniff(source) for name, reader in readers().items()}
        return max(scores, key=scores.get)

    def read(self, content, format=None, skip_broken=False):
        """The documents, in the format that the content suggests unless one is given."""
        reader = readers()[format or self.format_of(content)]
        reading = Reading(reader.layer, skip_broken, self.warnings.append)
        return list(reader.read(self.source(content), reading))

    def write(self, documents, format, **options):
        """The export, of documents that are as unordered as the store returns them."""
        for document in documents:
            document.edges.reverse()
            for node in (*document.terminals, *document.nonterminals):
                node.annotations = dict(sorted(node.annotations.items(), reverse=True))
        out = io.StringIO()
        several = sum(not document.part for document in documents) > 1
        writers()[format].write(documents, out, Writing(several=several, **options))
        return out.getvalue()

    @staticmethod
    def words(document):
        return [terminal.tok for terminal in document.terminals]

    @staticmethod
    def graph(document):
        """All that makes two documents the same graph."""

        def node(n):
            shape = (n.gaps, n.empty, n.sentence) if hasattr(n, "gaps") else (n.tok,)
            return repr((n.left, n.right, shape, sorted(n.annotations.items())))

        edges = [
            (node(e.source), node(e.target), e.dominance, e.component, str(e.annotations))
            for e in document.edges
        ]
        return sorted(map(node, (*document.terminals, *document.nonterminals))), sorted(edges)


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
