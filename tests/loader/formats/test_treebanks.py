import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annograph_base.errors import InputError

NEGRA = """#FORMAT 4
#BOS 1 0 0 0
Dafür\tdafür\tPROAV\t--\tMO\t500
hat\thaben\tVAFIN\t3.Sg\tHD\t501
er\ter\tPPER\t--\tSB\t501\tSB\t500
gezahlt\tzahlen\tVVPP\t--\tHD\t500
.\t--\t$.\t--\t--\t0
#500\t--\tVP\t--\tOC\t501\t%% sem=X
#501\t--\tS\t--\t--\t0
#EOS 1
"""


def tiger(*nonterminals):
    words = '<t id="1" word="a"/><t id="2" word=","/><t id="3" word="b"/>'
    graphs = (
        f'\n<s id="s{n}"><graph><terminals>{words}</terminals>'
        f"<nonterminals>{nodes}</nonterminals></graph></s>"
        for n, nodes in enumerate(nonterminals)
    )
    return f"<corpus><body>{''.join(graphs)}</body></corpus>"


def structures(document):
    nodes = (node for node in document.nonterminals if not node.sentence)
    return [(node.annotations.get("cat"), node.covered()) for node in nodes]


def test_negra_4_in_latin_1(files):
    [document] = files.read(NEGRA.encode("latin-1"))
    assert document.terminals[0].annotations == {"lemma": "dafür", "pos": "PROAV"}
    assert structures(document) == [("VP", [0, 3]), ("S", [0, 1, 2, 3])]
    [secondary] = [edge for edge in document.edges if not edge.dominance]
    assert (secondary.source.annotations["cat"], secondary.target.tok) == ("VP", "er")
    assert files.write([document], "negra") == NEGRA


def test_crossing_branches_as_brackets(files):
    assert files.write(files.read(NEGRA), "ptb") == (
        "(ROOT (S (VP-OC (PROAV Dafür)) (VAFIN hat) (PPER er) (VP-OC (VVPP gezahlt))) ($. .))\n"
    )


def test_tiger_keeps_loose_words_and_nodes_without_edges(files):
    nodes = '<nt id="4" cat="X"><edge idref="1"/><edge idref="3"/></nt><nt id="5" cat="Y"/>'
    [document] = files.read(tiger(nodes))
    assert files.words(document) == ["a", ",", "b"]
    assert structures(document) == [("X", [0, 2]), ("Y", [])]
    assert files.graph(files.read(files.write([document], "tiger"))[0]) == files.graph(document)
    assert files.write([document], "ptb") == "(ROOT (X (XX a) (XX ,) (XX b)))\n"


@pytest.mark.parametrize(
    ("text", "message", "left"),
    [
        (tiger("", '<nt id="4"><edge idref="9"/></nt>'), "line 3: an edge points to '9'", 3),
        (tiger('<nt id="4"><edge idref="4"/></nt>', ""), "line 2: the node '4' dominates", 3),
        (NEGRA.replace("OC\t501", "OC\t777") + NEGRA, "line 8: the parent '777'", 5),
        (NEGRA + NEGRA[:-7], "line 12: the sentence has no #EOS", 5),
        ("(ROOT (S (N a))\n(ROOT (N b))\n", "line 1: the tree lacks 1 closing", 1),
        ("(S (N a)))\n(S (N b))\n", r"line 1: '\)' is outside any tree", 2),
    ],
)
def test_broken_trees_are_named_or_skipped(files, text, message, left):
    with pytest.raises(InputError, match=message):
        files.read(text)
    assert len(files.read(text, skip_broken=True)[0].terminals) == left


def test_both_copies_of_negra_have_the_same_trees(files, data):
    [export] = files.read(data / "negra" / "syntax.export")
    [xml] = files.read(data / "negra" / "syntax.xml")
    assert files.words(export) == files.words(xml)
    assert structures(export) == [node for node in structures(xml) if node[0] != "VROOT"]
    source = (data / "negra" / "syntax.export").read_text(encoding="latin-1")
    assert files.write([export], "negra").split()[2:] == source[source.index("#BOS") :].split()


def test_pcc_has_its_counts_and_comes_back(files, data):
    documents = []
    for path in sorted((data / "pcc" / "syntax").iterdir()):
        [document] = files.read(path, "tiger")
        tags = [element.tag for element in ElementTree.parse(path).iter()]
        assert len(document.terminals) == tags.count("t")
        assert len(document.nonterminals) == tags.count("nt") + tags.count("s")
        assert sum(edge.dominance for edge in document.edges) == tags.count("edge")
        assert sum(not edge.dominance for edge in document.edges) == tags.count("secedge")
        documents.append(document)
    some = documents[::4]
    again = files.read(files.write(some, "tiger"))
    assert [(d.name, files.graph(d)) for d in again] == [(d.name, files.graph(d)) for d in some]
    again = files.read(files.write(some, "negra"))
    assert [sorted(structures(d)) for d in again] == [sorted(structures(d)) for d in some]


def test_brackets_with_traces_blank_lines_and_two_tops(files):
    text = (
        "( (S (NP-SBJ-1 (-NONE- *)) (-LRB- -LRB-)\n\n (VP (VB go) (NP=2 (-NONE- *T*-1))))"
        " (. -RSB-))\n( (NP-HLN (NN end) (-NONE- 0)))\n"
    )
    [document] = files.read(text)
    assert files.words(document) == ["(", "go", "]", "end"]
    assert document.sentences() == [range(3), range(3, 4)]
    [subject] = [edge.target for edge in document.edges if edge.annotations == {"func": "SBJ"}]
    assert (subject.annotations, subject.empty) == ({"cat": "NP", "coindex": "1"}, True)
    assert files.write([document], "ptb").split() == text.split()


def test_gum_brackets_have_their_counts_and_come_back(files, data):
    for path in sorted((data / "gum" / "const").iterdir())[::12]:
        text = path.read_text(encoding="utf-8")
        [document] = files.read(path)
        assert len(document.terminals) == len(re.findall(r"\([^\s()]+ [^\s()]+\)", text))
        assert len(document.edges) == text.count("(") - text.count("(ROOT")
        assert files.write([document], "ptb").split() == text.split()


@pytest.mark.parametrize("format", ["ptb", "tiger", "negra"])
def test_deep_trees(files, format):
    deep = files.read("(X " * 5000 + "(N a)" + ")" * 5000)
    assert structures(files.read(files.write(deep, format))[0]) == [("X", [0])] * 5000


def test_deeper_trees_are_refused(files):
    with pytest.raises(InputError, match="more than 10,000 levels"):
        files.read("(X " * 20_000)


LEAVES = st.text('a&<"é', min_size=1, max_size=3).map("(N {})".format)
TREES = st.recursive(
    LEAVES,
    lambda trees: st.builds(
        lambda label, children: f"({label} {' '.join(children)})",
        st.sampled_from(["S", "NP-SBJ", "VP"]),
        st.lists(trees, min_size=1, max_size=3),
    ),
    max_leaves=8,
)


@given(st.lists(TREES, min_size=1, max_size=3), st.sampled_from(["ptb", "tiger", "negra"]))
def test_trees_survive_each_format(files, trees, format):
    text = "".join(f"(ROOT {tree})\n" for tree in trees)
    assert files.write(files.read(files.write(files.read(text), format)), "ptb") == text
