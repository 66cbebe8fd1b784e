import hashlib
import zipfile
from importlib import import_module

import pytest

from annograph_base.errors import AnnographError
from annograph_base.progress import Progress
from annograph_detectors.cascade import sources


@pytest.fixture
def checksum(tmp_path, monkeypatch):
    """Of a wheel in a folder, which is all that pip knows."""
    wheel = tmp_path / "some_names-1-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("some_names.py", "NAMES = ['Ada']")
        archive.writestr("some_names-1.dist-info/METADATA", "Name: some_names\nVersion: 1\n")
        archive.writestr("some_names-1.dist-info/WHEEL", "Wheel-Version: 1.0\n")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    return hashlib.sha256(wheel.read_bytes()).hexdigest()


def pin(monkeypatch, checksum):
    line = f"some_names==1 --hash=sha256:{checksum}"
    monkeypatch.setattr(sources, "_pinned", lambda: [("some_names", line)])


def test_a_missing_package_is_fetched_and_not_installed(checksum, monkeypatch):
    pin(monkeypatch, checksum)
    with sources.importable(Progress()):
        assert import_module("some_names").NAMES == ["Ada"]
    assert sources.versions() == ["1"]
    assert sources._installed("some_names") is None


def test_a_wrong_checksum_names_the_extra(checksum, monkeypatch):
    pin(monkeypatch, checksum[::-1])
    with pytest.raises(AnnographError, match=r"HASHES.*\[names\]"), sources.importable(Progress()):
        pass
