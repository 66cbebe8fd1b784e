import gzip
import io
import tarfile
import zipfile

import pytest

from annograph_base.errors import AnnographError, InputError, UsageError
from annograph_loader.files import archives
from tests.loader.assembly.files import OTHER, STORY, brackets, conllu, read, save, tokens, words


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_folders_and_archives_give_documents_in_the_order_of_their_file_names(tmp_path):
    inner = zipped({"a.conllu": conllu(STORY)})
    save(
        tmp_path,
        {
            "x/e.conllu": conllu(STORY, "z") + conllu(OTHER, "y"),
            "y/d.conllu.gz": gzip.compress(conllu(STORY).encode()),
            "z.zip": zipped({"deep/down/b.conllu": conllu(OTHER), "inner.zip": inner}),
        },
    )
    with tarfile.open(tmp_path / "release.tgz", "w:gz") as archive:
        member = tarfile.TarInfo("treebank/c.conllu")
        member.size = len(content := conllu(OTHER).encode())
        archive.addfile(member, io.BytesIO(content))
    documents, _ = read(tmp_path)
    assert [document.name for document in documents] == ["a", "b", "c", "d", "z", "y"]
    assert tokens(documents[3]) == words(STORY)


def test_a_file_is_read_once_however_often_it_is_there(tmp_path):
    content = conllu(STORY)
    save(tmp_path, {"a.conllu": content, "a.conllu.gz": gzip.compress(content.encode())})
    (document,), _ = read(tmp_path, tmp_path / "a.conllu")
    assert list(document.layers) == ["dep"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("README.txt", "This corpus was made in 2020."),
        ("README", "word\tNN\nword\tNN\n.\t$.\n"),
        ("LICENSE", "Permission is granted."),
        ("notes.md", "# Notes"),
        ("words.dtd", "<!ELEMENT words (word*)>"),
        ("view.xsl", "<stylesheet><template>a b c</template></stylesheet>"),
        ("index.html", "<!DOCTYPE html><html><p>About us<br></html>"),
        ("photo.png", b"\x89PNG\r\n\x1a\n\0\0\0"),
        ("sheet.xlsx", zipped({"xl/workbook.xml": "<a>b</a>"})),
        ("a.conllu~", conllu(OTHER)),
        (".a.conllu", conllu(OTHER)),
        (".git/b.conllu", conllu(OTHER)),
        ("__MACOSX/b.conllu", conllu(OTHER)),
        ("empty.conllu", "\n"),
    ],
)
def test_what_is_no_corpus_data_is_listed_once_and_passed_over(tmp_path, name, content):
    (document,), said = read(save(tmp_path, {"a.conllu": conllu(STORY), name: content}))
    assert tokens(document) == words(STORY)
    assert said.startswith("Passed over 1 file")
    assert said.count(str(tmp_path / name.split("/")[0])) == 1


@pytest.mark.parametrize("files", [{}, {"README.md": "Nothing yet."}])
def test_nothing_to_load_is_an_error(tmp_path, files):
    (folder := tmp_path / "folder").mkdir()
    for path in (save(folder, files), save(tmp_path, {"a.zip": zipped(files)}) / "a.zip"):
        with pytest.raises(AnnographError, match="Nothing to load"):
            read(path)


def test_a_missing_path_is_named(tmp_path):
    with pytest.raises(AnnographError, match="typo: no such file"):
        read(tmp_path / "typo")


@pytest.mark.parametrize(
    ("name", "content", "form", "message"),
    [
        (
            "a.conllu",
            "Just a line of prose, saved badly.",
            None,
            "like plain text, but CoNLL-U was",
        ),
        ("a.conllu", b"\0\1\2\3", None, "binary file, but CoNLL-U was"),
        ("a.conllu", "", None, "empty, but CoNLL-U was"),
        ("a.zip", conllu(STORY), None, "like CoNLL-U, but a zip archive was"),
        ("a.txt", conllu(STORY), "tiger", "like CoNLL-U, but TIGER XML was"),
        ("a.txt", "Just a line of prose, saved badly.", "conllu", "plain text, but CoNLL-U was"),
    ],
)
def test_a_mismatch_says_what_it_looks_like_and_what_was_expected(
    tmp_path, name, content, form, message
):
    with pytest.raises(InputError, match=message):
        read(save(tmp_path, {name: content}) / name, format=form)


def test_clear_content_wins_over_the_extension_with_a_warning(tmp_path):
    (document,), said = read(save(tmp_path, {"a.ptb": conllu(STORY)}))
    assert document.layers["dep"].format == "conllu"
    assert "looks like CoNLL-U, but Penn brackets was expected of a .ptb file" in said


def test_from_picks_one_format_out_of_a_folder(tmp_path):
    save(tmp_path, {"a.conllu": conllu(STORY), "b.ptb": brackets(OTHER)})
    assert [document.name for document in read(tmp_path, format="ptb")[0]] == ["b"]
    with pytest.raises(UsageError, match=r"--from takes .*conllu"):
        read(tmp_path, format="word")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"../out.conllu": conllu(STORY)}), "points outside the archive"),
        (zipped({"a.conllu": conllu(STORY)})[:-40], "damaged or cut short"),
        (zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": zipped({})})})}), "nested more than"),
    ],
)
def test_faulty_archives_are_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(save(tmp_path, {"in/a.zip": content}))
    assert [path.name for path in tmp_path.rglob("*")] == ["in", "a.zip"]


def test_the_limit_on_unpacking_holds_for_an_archive_with_those_inside_it(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "unpacked_limit", lambda packed: 150_000)
    inner = zipped({"a.txt": "word " * 20_000})
    with pytest.raises(InputError, match="unpacks to more than"):
        read(save(tmp_path, {"a.zip": zipped({"1.zip": inner, "2.zip": inner})}))


def test_a_damaged_gzip_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"a\.conllu\.gz.*damaged"):
        read(save(tmp_path, {"a.conllu.gz": gzip.compress(b"x")[:10] + b"\xff" * 20}))


def test_a_fault_in_an_archive_is_placed_in_the_archive(tmp_path):
    broken = conllu(STORY).replace("1\tdep", "99\tdep", 1)
    with pytest.raises(InputError) as caught:
        read(save(tmp_path, {"a.zip": zipped({"in/b.conllu": broken})}))
    assert caught.value.file == str(tmp_path / "a.zip" / "in" / "b.conllu")


def test_skip_broken_skips_whole_files_too(tmp_path):
    files = {"a.conllu": conllu(STORY), "b.rs3": "<rst><body><segment>", "c.conllu": b"\0\1"}
    documents, said = read(save(tmp_path, files), skip_broken=True)
    assert [document.name for document in documents] == ["a"]
    assert all(f"skipped {tmp_path / name}" in said for name in ("b.rs3", "c.conllu"))
