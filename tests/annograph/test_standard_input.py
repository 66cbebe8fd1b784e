import io

import pytest

QUERY = "RETURN 'Straße' AS word"


def piped(monkeypatch, content):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content), "cp1252"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_locale_does_not_decide(run, monkeypatch, encoding):
    piped(monkeypatch, QUERY.encode(encoding))
    assert run("cypher", "-", "--format", "json").json() == [{"word": "Straße"}]


def test_another_encoding_is_named(run, monkeypatch):
    piped(monkeypatch, QUERY.encode("latin-1"))
    assert "standard input, line 1: it is not UTF-8" in run("cypher", "-").err
