"""A file to be read. This is the one place where bytes become text."""

import gzip
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import IO, cast


class Source:
    def __init__(self, path: Path, label: str | None = None) -> None:
        self.path = path
        self.label = label or str(path)
        """How messages name it: for a member of an archive, not its temporary path."""

    @property
    def stem(self) -> str:
        """The document's name, unless the content gives one: the file's, up to the first dot."""
        return self.path.name.lstrip(".").partition(".")[0]

    def open(self) -> IO[bytes]:
        """Its bytes, unpacked if it is gzipped."""
        with self.path.open("rb") as file:
            packed = file.read(2) == b"\x1f\x8b"
        return cast(IO[bytes], gzip.open(self.path)) if packed else self.path.open("rb")

    @cached_property
    def head(self) -> str:
        """Its start, decoded, for telling its format. Empty for a binary file; never raises."""
        with self.open() as file:
            return file.read(65_536).decode("utf-8-sig", "replace")

    def lines(self) -> Iterator[str]:
        """Its lines, without their ends."""
        yield from self.text().split("\n")

    def text(self) -> str:
        """All of it, with `\\n` for every line end."""
        with self.open() as file:
            return file.read().decode("utf-8-sig").replace("\r\n", "\n")
