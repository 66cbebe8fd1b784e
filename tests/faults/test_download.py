import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from annograph_base.progress import Progress
from annograph_graphstore.server import download
from tests.faults.commands import command, complaint

FILES = {"a/one.jar": b"one" * 999, "two.jar": b"two"}
CHECKSUMS = {path: hashlib.sha256(content).hexdigest() for path, content in FILES.items()}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = self.path.removeprefix("/")
        self.server.asked.append(path)
        if path not in FILES:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(FILES[path])))
        self.end_headers()
        self.wfile.write(self.server.spoil.get(path, bytes)(FILES[path]))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.spoil = [], {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("spoil", [bytes.upper, lambda content: content[:9]])
def test_a_broken_download_is_not_kept_and_the_next_goes_on(mirror, tmp_path, monkeypatch, spoil):
    monkeypatch.setattr(download, "ATTEMPTS", 2)
    mirror.spoil["a/one.jar"] = spoil
    with pytest.raises(download.DownloadError, match=r"one\.jar.*run the command again"):
        download.fetch(mirror.url, CHECKSUMS, tmp_path, Progress(), "jars")
    assert not (tmp_path / "a" / "one.jar").exists()
    mirror.spoil, mirror.asked = {}, []
    download.fetch(mirror.url, CHECKSUMS, tmp_path, Progress(), "jars")
    assert mirror.asked == ["a/one.jar"]
    assert {path: (tmp_path / path).read_bytes() for path in FILES} == FILES


def test_a_file_damaged_later_is_discarded(mirror, tmp_path):
    download.fetch(mirror.url, CHECKSUMS, tmp_path, Progress(), "jars")
    assert not download.discard_damaged(CHECKSUMS, tmp_path)
    (tmp_path / "two.jar").write_bytes(b"tw")
    assert download.discard_damaged(CHECKSUMS, tmp_path)
    assert [path.name for path in tmp_path.rglob("*.jar")] == ["one.jar"]


def test_a_mirror_without_the_jars(mirror, tmp_path):
    settings = {"ANNOGRAPH_CACHE": str(tmp_path / "cache"), "ANNOGRAPH_MAVEN_URL": mirror.url}
    outcome = command("corpora", home=tmp_path / "home", **settings)
    assert f"Cannot download {mirror.url}/" in complaint(outcome)
