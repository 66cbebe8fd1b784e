import pytest

from annograph_base.errors import InputError
from annograph_loader.files import xml
from annograph_loader.files.source import Source

BOMB = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


@pytest.fixture
def source(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "doc.xml").write_bytes(text.encode(encoding))
        return Source(tmp_path / "doc.xml")

    return write


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<a>&Egrave;&amp;</a>", "È&"),
        ("<a><![CDATA[&Egrave;]]>&Egrave;</a>", "&Egrave;È"),
        ('<!DOCTYPE a [<!ENTITY Egrave "mine">]><a>&Egrave;</a>', "mine"),
        ('\n <?xml version="1.0"?><a>x<!-- no -->y</a>', "xy"),
        ('<a><b xml:id="1">x</b><b xml:id="1"/></a>', "x"),
    ],
)
def test_text(source, text, expected):
    assert xml.text_of(xml.parse(source(text))) == expected


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252"])
def test_declared_encoding(source, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>\n<a>Grüße</a>'
    assert xml.parse(source(text, encoding)).text == "Grüße"


@pytest.mark.parametrize("read", [xml.parse, lambda file: list(xml.iterparse(file, ["a"]))])
def test_other_files_are_not_read(source, tmp_path, read):
    other = tmp_path / "other.dtd"
    other.write_text('<!ENTITY x "outside">')
    for doctype in (f'SYSTEM "{other.as_uri()}"', f'[<!ENTITY x SYSTEM "{other.as_uri()}">]'):
        with pytest.raises(InputError, match="external entities are not read"):
            read(source(f"<!DOCTYPE a {doctype}><a>&x;</a>"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'<!DOCTYPE a [<!ENTITY e0 "laugh">{BOMB}]><a>&e9;</a>', "expand without bound"),
        ("<a>" * 20_000 + "</a>" * 20_000, "nested too deeply"),
        ('<?xml version="1.0"?>\n<a>\n<b></a>', "line 3: not well-formed"),
    ],
    ids=["bomb", "depth", "syntax"],
)
def test_refusals(source, text, message):
    with pytest.raises(InputError, match=message):
        xml.parse(source(text))


def test_streaming_frees_what_was_read(source):
    text = '<c xmlns="urn:x">' + "<s><t/></s>\n" * 50_000 + "</c>"
    before = [(len(s), s.getparent().index(s)) for s in xml.iterparse(source(text), ["s"])]
    assert len(before) == 50_000
    assert set(before) == {(1, 0), (1, 1)}


@pytest.mark.parametrize(
    ("text", "root"),
    [
        ('<?xml version="1.0"?><!-- <b> --><!DOCTYPE a [<!ENTITY x "]>">]>\n<t:a/>', "a"),
        ("words <a/>", None),
        ("<3 you", None),
    ],
)
def test_root_name(source, text, root):
    assert xml.root_name(source(text)) == root
