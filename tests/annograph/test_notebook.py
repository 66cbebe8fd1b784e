"""Results display themselves, and stay plain lists and dicts for programs."""

import copy
import json
import pickle

from lxml import html

import annograph


def displayed(result):
    return html.fromstring(result._repr_html_())


def test_results_are_lists_of_dicts(demo, store):
    for rows in (
        annograph.search("demo_harbour", '"ferry"', store=store),
        annograph.frequency("demo_harbour", "tok", ["upos"], store=store),
        annograph.matches("demo_harbour", '"ferry"', store=store),
    ):
        plain = json.loads(json.dumps(rows))
        assert isinstance(rows, list) and isinstance(rows[0], dict)
        assert rows == plain == copy.deepcopy(rows) == pickle.loads(pickle.dumps(rows))
        assert repr(rows) == repr(plain)
        assert len(displayed(rows).xpath("//tbody/tr")) == len(rows) > 0


def test_a_match_displays_its_trees(demo, store):
    (match,) = annograph.matches("demo_harbour", 'cat="NP" > "old"', store=store)
    tree, arcs = (svg.xpath(".//text/text()") for svg in displayed(match).xpath("//svg"))
    assert {"S", "NP", "old", "ferry"} <= set(tree)
    assert {"nsubj", "amod", "old", "ferry"} <= set(arcs)
    assert len(displayed(match).xpath("//svg")[0].xpath(".//rect")) == 2


def test_markup_in_a_corpus_stays_text(store, name, tmp_path):
    word = "<script>alert(1)</script>"
    (path := tmp_path / "a.conllu").write_text(
        f"1\t{word}\t_\t<img>\t_\t_\t0\troot\t_\t_\n2\tb\t_\tX\t_\t_\t1\t<img>\t_\t_\n\n"
    )
    annograph.load(name, path, store=store)
    matches = annograph.matches(name, "tok", store=store)
    searched = annograph.search(name, "tok", store=store)
    for result in (
        matches,
        matches[0],
        searched,
        annograph.frequency(name, "tok", "1", store=store),
    ):
        assert word in displayed(result).text_content()
        assert displayed(result).xpath("//script | //img") == []
    annograph.delete(name, store=store)
    assert "no corpus" in displayed(matches[0]).text_content()
