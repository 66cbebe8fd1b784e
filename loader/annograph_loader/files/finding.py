"""From the paths that a user names to the files in them."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

from annograph_base.errors import AnnographError, InputError
from annograph_loader.files.archives import MAX_NESTING, Allowance, is_archive, unpack
from annograph_loader.files.source import Source


@dataclass(frozen=True)
class File:
    path: Path
    label: str
    """How messages name it."""
    named: bool = False
    """The user named it, and not just its folder or archive."""

    def source(self) -> Source:
        """A new one each time, since a Source keeps the start of its file in memory."""
        return Source(self.path, self.label)


def find_files(paths: Iterable[str | os.PathLike[str]], scratch: Path) -> list[File]:
    """All files, once each, in the order of their names. Archives are unpacked into `scratch`.

    A hidden folder is not entered, and is listed as if it were a file.
    """
    found: dict[Path, File] = {}
    for given in paths:
        path = Path(given).expanduser().absolute()
        if not path.exists():
            raise AnnographError(f"{given}: no such file or folder. Check the path.")
        if not path.is_dir() and not path.is_file():
            path = _saved(path, scratch)
        for file in _within(File(path, str(given), named=True), scratch, set()):
            if file.named or file.path.resolve() not in found:
                found[file.path.resolve()] = file
    return sorted(found.values(), key=lambda file: (file.path.name, file.label))


def is_hidden(path: Path) -> bool:
    return path.name.startswith((".", "~$")) or path.name in ("__MACOSX", "__pycache__")


def _saved(pipe: Path, scratch: Path) -> Path:
    """A pipe can be read only once, and readers look at a file more often."""
    copy = Path(mkdtemp(dir=scratch), pipe.name)
    with pipe.open("rb") as stream, copy.open("wb") as file:
        while chunk := stream.read(2**20):
            file.write(chunk)
    return copy


def _within(
    file: File, scratch: Path, seen: set[Path], around: tuple[Allowance, ...] = ()
) -> Iterator[File]:
    if is_hidden(file.path) and not file.named:
        yield file
    elif file.path.is_dir():
        if file.path.resolve() in seen:
            return
        seen.add(file.path.resolve())
        for path in sorted(file.path.iterdir()):
            yield from _within(File(path, str(Path(file.label, path.name))), scratch, seen, around)
    elif file.path.is_file() and is_archive(file.path):
        if len(around) == MAX_NESTING:
            cause = f"archives are nested more than {MAX_NESTING} deep"
            raise InputError(file.label, None, cause, "Unpack them and load the folder.")
        allowance = around[0] if around else Allowance.of(file.source())
        # Readers may name things after their folder, so it is called like the archive.
        folder = Path(mkdtemp(dir=scratch), file.source().stem or "archive")
        folder.mkdir()
        unpack(file.source(), folder, allowance)
        yield from _within(
            File(folder, file.label, named=True), scratch, seen, (*around, allowance)
        )
    else:
        yield file
