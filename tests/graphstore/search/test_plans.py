"""Plans that depend on more than the catalogue's averages give the same counts."""

import annograph
from annograph_cypher.matching.operators import edges
from annograph_graphstore.writing.change import change
from annograph_loader.document.model import Document, Edge, Nonterminal, Terminal, Text


def test_a_chain_is_followed_from_the_end_that_reaches_less(store, name, monkeypatch):
    monkeypatch.setattr(edges, "SAMPLED_FROM", 0)
    words = [Terminal(i, "a", i, i + 1) for i in range(70)]
    # One chain of 30 persons that ends in a new one, and 40 new things in no chain.
    spans = [Nonterminal("ref", i, i, {"status": "new"}) for i in range(70)]
    for number, span in enumerate(spans[:30]):
        span.annotations = {"entity": "person", "status": "given" if number else "new"}
    chain = [Edge(spans[i], spans[i - 1], "ref", "coref") for i in range(1, 30)]
    with change(store, name, create=True) as changing:
        changing.append(Document("d", "ref", [Text("a" * 70)], words, spans, chain))
    query = 'entity="person" ->coref* status="new"'
    assert annograph.count(name, query, store=store) == 29
    assert "(n2)<-[:COREF*" in annograph.explain(name, query, store=store)["cypher"]
    assert annograph.count(name, "node", store=store) == 140
    assert annograph.count(name, "node & #1:arity=1", store=store) == 29
