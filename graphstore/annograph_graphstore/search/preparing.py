"""Compiling a request's query for the corpora as they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from annograph_cypher.matching.catalogue import Corpus
from annograph_cypher.matching.normal_form import Query, normal_form
from annograph_cypher.matching.operators.edges import Edges
from annograph_cypher.matching.scope import Scope
from annograph_cypher.matching.statements import Compiled, Statement, total
from annograph_cypher.matching.syntax import Value
from annograph_cypher.matching.unknown_names import unknown_names
from annograph_graphstore import catalogue
from annograph_graphstore.errors import CorpusChanged
from annograph_graphstore.search.memo import Memo, state
from annograph_graphstore.search.request import Request
from annograph_graphstore.search.vocabulary import StoredVocabulary


@dataclass(frozen=True)
class Prepared:
    compiled: list[Compiled]
    """One for each corpus."""
    alike: list[list[Compiled]]
    """The same in groups that one statement can count together."""
    warnings: list[str]


_prepared: Memo[Prepared] = Memo(200)


def remembered(request: Request) -> Prepared | None:
    """The query as compiled for the corpora when they were last seen, without a round trip."""
    corpora = [catalogue.remembered(request.store, name) for name in request.corpora]
    known = [corpus for corpus in corpora if corpus]
    return _prepared.get(_key(request, known)) if len(known) == len(corpora) else None


def prepare(request: Request, corpora: Sequence[Corpus]) -> Prepared:
    key = _key(request, corpora)
    if not (prepared := _prepared.get(key)):
        query = normal_form(request.query)
        vocabularies = [StoredVocabulary(request, corpus) for corpus in corpora]
        for value in _with_unicode_classes(query):
            vocabularies[0].check(value)
        compiled = [
            Compiled(query, Scope(corpus, vocabulary, request.folding))
            for corpus, vocabulary in zip(corpora, vocabularies, strict=True)
        ]
        if not all(catalogue.is_current(request.store, corpus) for corpus in corpora):
            raise CorpusChanged(", ".join(request.corpora))
        warnings = [warning for corpus in corpora for warning in unknown_names(query, corpus)]
        warnings += [warning for vocabulary in vocabularies for warning in vocabulary.warnings]
        prepared = Prepared(compiled, _alike(compiled), warnings)
        if all(vocabulary.lasting for vocabulary in vocabularies):
            _prepared.keep(key, prepared)
    return prepared


def explanation(prepared: Prepared) -> Statement:
    """The statement that counts the matches, with all its parameters."""
    counts = []
    for number, group in enumerate(prepared.alike, 1):
        first, suffix = group[0], f"_of_{number}" if len(prepared.alike) > 1 else ""
        scope = Scope(first.scope.corpus, first.scope.vocabulary, first.scope.folding, suffix)
        count = Compiled(first.query, scope).count
        stretches = [[each.scope.corpus.left, each.scope.corpus.right] for each in group]
        counts.append(Statement(count.text, {f"stretches{suffix}": stretches} | count.parameters))
    return total(counts)


def _key(request: Request, corpora: Sequence[Corpus]) -> tuple[object, ...]:
    return state(request.store, corpora), request.query, request.folding


def _alike(compiled: list[Compiled]) -> list[list[Compiled]]:
    groups: list[list[Compiled]] = []
    for each in compiled:
        if same := [group for group in groups if group[0].count == each.count]:
            same[0].append(each)
        else:
            groups.append([each])
    return groups


def _with_unicode_classes(query: Query) -> set[Value]:
    return {value for value in _values(query) if value.regex and "\\p" in value.text.lower()}


def _values(query: Query) -> Iterator[Value]:
    for alternative in query:
        edges = [link.operator for link in alternative.links if isinstance(link.operator, Edges)]
        annotations = [term.annotation for term in alternative.terms]
        for annotation in (
            *annotations,
            *(edge.annotation for edge in edges),
            *alternative.metadata,
        ):
            if annotation and annotation.value:
                yield annotation.value
