"""What was detected, as DCAT and Dublin Core for catalogues (Abromeit & Chiarcos 2019)."""

from collections.abc import Iterable, Iterator, Mapping
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from annograph_cypher.matching.catalogue import TOKEN_LAYER, Corpus
from annograph_detectors.profile.verdict import Detection

PREFIXES = {
    "annograph": "urn:annograph:vocabulary:",
    "dcat": "http://www.w3.org/ns/dcat#",
    "dct": "http://purl.org/dc/terms/",
    "lexvo": "http://lexvo.org/id/iso639-3/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}

DUBLIN_CORE = ("title", "description", "creator", "publisher", "license", "source", "date")
"""The corpus metadata that is passed on under its own name."""

Fact = tuple[str, NamedNode | str | int | float | None]


def turtle(
    corpus: Corpus,
    detections: list[Detection],
    model_iris: Mapping[str, str | None],
    metadata: Mapping[str, str],
) -> str:
    base = f"urn:annograph:corpus:{quote(corpus.name, safe='')}"
    columns = {f"{base}:column:{quote(d.column.label, safe='')}": d for d in detections}

    def model(name: str) -> NamedNode:
        return NamedNode(model_iris.get(name) or f"urn:annograph:model:{quote(name, safe='')}")

    # An unsure guess stands with its column, beside its confidence, but not with the corpus.
    languages = {
        d.language
        for d in detections
        if d.language and not d.unsure and (d.selected_language or d.column.layer == TOKEN_LAYER)
    }
    facts: list[Fact] = [
        ("rdf:type", _term("dcat:Dataset")),
        ("dct:identifier", corpus.name),
        *((f"dct:{name}", value) for name, value in {"title": corpus.name, **metadata}.items()),
        *(("dct:language", _term(f"lexvo:{code}")) for code in sorted(languages)),
        *(("dct:conformsTo", model(m)) for m in sorted({d.model for d in detections if d.model})),
        ("annograph:documents", corpus.documents),
        ("annograph:tokens", corpus.tokens),
        *(("dct:hasPart", NamedNode(iri)) for iri in columns),
    ]
    triples = list(_triples(base, facts))
    for iri, found in columns.items():
        facts = [
            ("rdf:type", _term("annograph:Column")),
            ("dct:title", found.column.label),
            ("annograph:layer", found.column.layer),
            ("annograph:role", found.role),
            ("dct:language", _term(f"lexvo:{found.language}") if found.language else None),
            ("annograph:confidence", found.confidence),
            ("dct:conformsTo", model(found.model) if found.model else None),
            ("annograph:model", found.model),
            ("annograph:coverage", found.coverage),
            ("annograph:decided", found.decided),
        ]
        triples += _triples(iri, facts)
    return (serialize(triples, format=RdfFormat.TURTLE, prefixes=PREFIXES) or b"").decode()


def _term(name: str) -> NamedNode:
    prefix, _, local = name.partition(":")
    return NamedNode(PREFIXES[prefix] + local)


def _triples(subject: str, facts: Iterable[Fact]) -> Iterator[Triple]:
    for predicate, value in facts:
        if isinstance(value, float):
            term: NamedNode | Literal = Literal(f"{value:.4f}", datatype=_term("xsd:decimal"))
        elif value is None:
            continue
        else:
            term = value if isinstance(value, NamedNode) else Literal(value)
        yield Triple(NamedNode(subject), _term(predicate), term)
