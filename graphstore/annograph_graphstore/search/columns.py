"""The columns that users ask for beside a match: `1:lemma`, `np:cat`, `meta:genre`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from annograph_base.errors import UsageError
from annograph_cypher.matching.catalogue import Corpus
from annograph_cypher.matching.fields import Field
from annograph_cypher.matching.normal_form import Query
from annograph_cypher.matching.unknown_names import lacking
from annograph_graphstore.search.outline import metadata_keys
from annograph_graphstore.search.request import Request


@dataclass
class Columns:
    """Each by the words in which it was asked for."""

    fields: dict[str, Field] = field(default_factory=dict)
    metadata: dict[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, specs: Iterable[str], query: Query) -> "Columns":
        columns = cls()
        for spec in specs:
            first, _, rest = spec.removeprefix("#").partition(":")
            if spec == "document":
                columns.metadata[spec] = "annis:doc"
            elif first == "meta" and rest:
                columns.metadata[spec] = rest.removeprefix(":")
            elif any(Field(first).index(alternative) is not None for alternative in query):
                columns.fields[spec] = Field(first, rest or None)
            elif first.isdecimal() or spec.startswith("#") or not first:
                known = ", ".join(variables(query))
                raise UsageError(f"'{spec}' names no node of a match. The nodes are: {known}.")
            else:
                columns.fields[spec] = Field(query[0].variable(query[0].required[0]), spec)
        return columns

    def warn_of_unknown(self, request: Request, corpora: Sequence[Corpus]) -> None:
        for corpus in corpora:
            of_nodes = [c.name for c in corpus.columns if c.target.endswith("terminal")]
            of_documents = [c.name for c in corpus.columns if c.target in ("document", "corpus")]
            for each in self.fields.values():
                if each.annotation and not each.columns(corpus):
                    request.warn(lacking(corpus, "annotation", each.annotation, of_nodes))
            for name in self.metadata.values():
                if not any(metadata_keys(corpus, name)):
                    request.warn(lacking(corpus, "metadata", name, of_documents))


def variables(query: Query) -> list[str]:
    """What results call the nodes of the matches."""
    found = (alternative.variable(i) for alternative in query for i in alternative.required)
    return list(dict.fromkeys(found))


def as_text(value: Any) -> str | None:
    """A field's value, which for a node over several tokens is a list."""
    if isinstance(value, list):
        return " ".join("_" if item is None else item for item in value) if any(value) else None
    return None if value is None else str(value)
