from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annograph_base.errors import InputError
from tests.loader.formats.multilayer.reading import (
    SAMPLES,
    components,
    links,
    read,
    read_text,
    spans,
    words,
)


def rs3(body, relations=""):
    return f"<rst><header><relations>{relations}</relations></header><body>{body}</body></rst>"


def segment(key, parent="", relation=""):
    return f'<segment id="{key}" parent="{parent}" relname="{relation}">w{key}</segment>'


def test_nuclei_satellites_and_signals():
    (document,) = read(SAMPLES / "rain.rs4", "rst")
    whole, nucleus = words(document), "bleiben wir und lesen ."
    assert links(document, "span") == [(whole, nucleus)]
    assert links(document, "rst") == [(whole, "Weil es stürmt ,")]
    assert links(document, "satellite") == [(nucleus, "Weil es stürmt ,")]
    assert links(document, "multinuc") == [(nucleus, "bleiben wir"), (nucleus, "und lesen .")]
    assert links(document, "secedge") == [("und lesen .", "bleiben wir")]
    assert spans(document, "signal_type") == [("dm", "Weil ,"), ("orphan", "")]
    assert not document.provisional


def test_no_multinuclear_relation_declared(tmp_path):
    body = segment(1, 4, "list") + segment(2, 4, "list") + segment(3, 4, "cause")
    text = rs3(body + '<group id="4" type="multinuc"/>', '<rel name="cause" type="rst"/>')
    document = read_text(tmp_path, text, "rst")
    assert links(document, "multinuc") == [("w1 w2", "w1"), ("w1 w2", "w2")]
    assert links(document, "satellite") == [("w1 w2", "w3")]
    assert document.provisional


def test_span_group_with_multinuclear_children(tmp_path):
    body = segment(1, 3, "joint") + segment(2, 3, "joint") + '<group id="3" type="span"/>'
    document = read_text(tmp_path, rs3(body, '<rel name="joint" type="multinuc"/>'), "rst")
    assert spans(document, "nuclearity") == [("nucleus", "w1"), ("nucleus", "w2")]


def test_several_roots(tmp_path):
    document = read_text(tmp_path, rs3(segment(1) + segment(2) + segment(3, 2, "cause")), "rst")
    assert spans(document, "kind") == [("segment", "w1"), ("segment", "w2"), ("segment", "w3")]
    assert spans(document, "relname") == [("cause", "w3")]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (segment(1, 2, "a") + segment(2, 1, "a"), "its own ancestor"),
        (segment(1, 9, "a"), "parent 9 of 1 does not exist"),
        (segment(1) + segment(1), "used twice"),
        ("", "no segment has text"),
        (f'<segment id="1">{"x" * 60_000}</segment>', "longer than"),
    ],
    ids=["cycle", "dangling", "twice", "empty", "long"],
)
def test_faults(tmp_path, body, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, rs3(body), "rst")


def test_a_tree_5000_deep(tmp_path):
    groups = "".join(f'<group id="{n}" parent="{n + 1}" relname="span"/>' for n in range(2, 5001))
    document = read_text(
        tmp_path, rs3(segment(1, 2, "span") + groups + '<group id="5001"/>'), "rst"
    )
    assert Counter(spans(document, "kind")) == {("segment", "w1"): 1, ("group", "w1"): 5000}


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 30), st.sampled_from(["span", "cause", "joint"]))))
def test_any_tree_is_covered_by_its_root(tmp_path_factory, attachments):
    """Even numbers are groups, each with a segment as its nucleus."""
    body = '<group id="0" type="span"/>' + segment(1, 0, "span")
    for number, (choice, relation) in enumerate(attachments, 1):
        parent = 1 + choice % (2 * number - 1)
        body += f'<group id="{2 * number}" type="span" parent="{parent}" relname="{relation}"/>'
        body += segment(2 * number + 1, 2 * number, "span")
    relations = '<rel name="cause" type="rst"/><rel name="joint" type="multinuc"/>'
    document = read_text(tmp_path_factory.mktemp("rst"), rs3(body, relations), "rst")
    parents = Counter(edge.target for edge in document.edges if edge.dominance)
    (root,) = (node for node in document.nonterminals if node not in parents)
    assert set(parents.values()) == {1}
    assert words(document, root) == words(document)


@pytest.mark.parametrize("pattern", ["pcc/rst/*", "gum/rst/*"])
def test_counts(data, pattern):
    found, expected = Counter(), Counter()
    for path in data.glob(pattern):
        (document,) = read(path, "rst")
        edges = components([document])
        found.update(node.annotations["kind"] for node in document.nonterminals)
        found.update(parent=edges["span"] + edges["multinuc"] + edges["satellite"])
        found.update(secedge=edges["secedge"])
        text = path.read_bytes().decode("latin-1")
        expected.update(
            {e: text.count(f"<{e} ") for e in ("segment", "group", "signal", "secedge")}
        )
        expected.update(parent=text.count(' parent="'))
    assert found["segment"] > 1000
    assert found == expected
