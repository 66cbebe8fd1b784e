import pytest

from annograph_base.errors import InputError
from tests.loader.assembly.files import (
    OTHER,
    STORY,
    brackets,
    conllu,
    read,
    rs3,
    save,
    table,
    tokens,
    words,
)


def test_equal_names_in_different_files_are_one_document(tmp_path):
    files = {"all.conllu": conllu(STORY, "a") + conllu(OTHER, "b"), "b.const.ptb": brackets(OTHER)}
    (a, b), _ = read(save(tmp_path, files))
    assert (list(a.layers), list(b.layers)) == (["dep"], ["dep", "const"])


def test_files_of_one_format_with_different_texts_are_separate_documents(tmp_path):
    files = {"x.train.conllu": conllu(STORY), "x.test.conllu": conllu(OTHER)}
    files |= {"x.train.ptb": brackets(STORY), "x.test.ptb": brackets(OTHER)}
    documents, _ = read(save(tmp_path, files))
    assert [tokens(document) for document in documents] == [words(OTHER), words(STORY)]
    assert [list(document.layers) for document in documents] == [["dep", "const"]] * 2


def test_an_id_repeated_in_a_file_starts_no_layer(tmp_path):
    repeated = conllu(STORY, "a") + conllu(OTHER, "b") + conllu(STORY, "a")
    documents, _ = read(save(tmp_path, {"x.conllu": repeated, "y.ptb": brackets(OTHER)}))
    assert [len(document.layers) for document in documents] == [1] * 4


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["tree/{}.tsv", "rf/{}.tsv"], ["rf", "tree"]),
        (["{}.tree.tsv", "{}.rf.tsv"], ["rf", "tree"]),
        (["tree/out/{}.tsv", "rf/out/{}.tsv"], ["rf", "tree"]),
        (["2020/{}.tsv", "my tags/{}.tsv"], ["layer_2020", "my_tags"]),
    ],
)
def test_two_taggers_are_told_apart_alike_in_every_document(tmp_path, paths, names):
    files = {path.format("a"): table(STORY) for path in paths}
    files |= {paths[0].format("b"): table(OTHER)}
    (a, b), _ = read(save(tmp_path, files))
    assert sorted(a.layers) == names
    assert b.layers.keys() < a.layers.keys()
    assert list(a.terminals[0].annotations.values()) == ["DER", "DER"]


def test_files_that_name_the_same_documents_are_told_apart_by_their_own_names(tmp_path):
    files = {
        f"{name}.conllu": conllu(STORY, "a", tag) + conllu(OTHER, "b", tag)
        for name, tag in (("gold", "NOUN"), ("parsed", "VERB"))
    }
    documents, _ = read(save(tmp_path, files))
    assert len(documents) == 2
    for document in documents:
        annotations = document.terminals[0].annotations
        assert (annotations["upos"], annotations["parsed::upos"]) == ("NOUN", "VERB")
        assert {edge.layer for edge in document.edges} == {"gold", "parsed"}


def test_two_formats_with_one_layer_name_are_told_apart_by_format(data):
    (document,), _ = read(data / "negra")
    assert {layer.format for layer in document.layers.values()} == {"negra", "tiger"}
    assert {node.layer for node in document.nonterminals} == set(document.layers)


def test_the_tokens_that_most_layers_share_win(tmp_path):
    split = STORY.replace("Verwaltung", "Ver waltung")
    files = {"a.conllu": conllu(STORY), "a.ptb": brackets(split), "a.tsv": table(split)}
    (document,), _ = read(save(tmp_path, files))
    assert tokens(document) == words(split)


def test_among_equals_the_treebank_gives_the_tokens_and_the_only_sentences(tmp_path):
    files = {"a.a.tsv": table(STORY.replace("|", ""), "upos"), "a.conllu": conllu(STORY)}
    (document,), _ = read(save(tmp_path, files))
    assert document.layer == "dep"
    assert document.terminals[0].annotations["table::upos"] == "DER"
    assert [node.layer for node in document.nonterminals if node.sentence] == ["dep"] * 3


def test_guessed_tokens_win_only_if_there_are_no_others(tmp_path):
    glued = STORY.replace("neue Schule", "neueSchule")
    files = {"a.rs3": rs3(STORY), "a.txt": " ".join(words(STORY))}
    assert read(save(tmp_path, files))[0][0].provisional
    (document,), _ = read(save(tmp_path, {"a.tsv": table(glued)}))
    assert (tokens(document), document.provisional) == (words(glued), False)


def test_layers_that_disagree_are_refused_with_the_place_where_they_part(tmp_path):
    parted = STORY.split("| Die Eltern")[0] + "| " + OTHER
    save(tmp_path, {"a.conllu": conllu(STORY), "a.ptb": brackets(parted)})
    with pytest.raises(InputError, match=r"a\.ptb.*a\.conllu.*90%.*token 18.*'Ein Hund.*'Die Elt"):
        read(tmp_path)
    (document,), said = read(tmp_path, skip_broken=True)
    assert list(document.layers) == ["dep"]
    assert "skipped" in said
