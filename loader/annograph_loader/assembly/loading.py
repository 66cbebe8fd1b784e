"""From paths to finished documents, without a database."""

import os
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from annograph_base.errors import AnnographError
from annograph_base.wording import counted
from annograph_loader.assembly.combining import Combiner
from annograph_loader.assembly.grouping import Group, group
from annograph_loader.assembly.inputs import Input, Options
from annograph_loader.assembly.layer_names import name_layers
from annograph_loader.assembly.pieces import Piece, alike, opening, spooled
from annograph_loader.assembly.recognition import reader_named, recognise
from annograph_loader.document.model import Document
from annograph_loader.files.finding import File, find_files

Paths = Sequence[str | os.PathLike[str]]
Advance = Callable[[float], None]

_LISTED = 8


class NeedsGathering(Exception):
    """A document turned out to be in two files, or to be stored."""


def documents_from(
    paths: Paths, format: str | None = None, options: Options | None = None
) -> Iterator[Document]:
    """The documents that `load` would store in a new corpus; a long one may come in parts."""
    options = options or Options()
    with opened(paths, format, options) as inputs:
        if len(inputs) == 1:
            yield from streamed(inputs, options)
            return
        combiner = Combiner(options)
        with gathered(inputs, (), options) as groups:
            for found in groups:
                yield from combiner.parts(found)
        for message in combiner.differences.summary():
            options.note(message)


@contextmanager
def opened(paths: Paths, format: str | None, options: Options) -> Iterator[list[Input]]:
    """The files with corpus data. Those from archives exist until the block is left."""
    forced = reader_named(format) if format else None
    with TemporaryDirectory(prefix="annograph-") as scratch:
        inputs, passed = recognise(find_files(paths, Path(scratch)), forced, options)
        what = f"no {forced.title}" if forced else "no corpus data"
        if not inputs:
            within = [file for file in passed if not file.named]
            found = f" It has only {_listing(within)}." if within else ""
            advice = "Leave out --from." if forced else "Name a file with --from FORMAT to read it."
            remedy = advice if passed else "Check the path."
            raise AnnographError(
                f"Nothing to load: there is {what} in {', '.join(map(str, paths))}.{found} {remedy}"
            )
        if passed:
            options.note(
                f"Passed over {counted(len(passed), 'file')} ({what}): {_listing(passed)}."
            )
        yield list(_without_copies(inputs))


def _listing(files: Sequence[File]) -> str:
    more = f" and {len(files) - _LISTED:,} more" if len(files) > _LISTED else ""
    return ", ".join(file.label for file in files[:_LISTED]) + more


def _without_copies(inputs: Iterable[Input]) -> Iterator[Input]:
    """A file is read once, even if its packed copy lies beside it."""
    seen: dict[tuple[Path, str], Input] = {}
    for found in inputs:
        first = seen.setdefault((found.file.path.parent, found.name), found)
        if first is found or first.digest != found.digest:
            yield found


def streamed(
    inputs: Sequence[Input],
    options: Options,
    advance: Advance = lambda amount: None,
    stored: Container[str] = (),
) -> Iterator[Document]:
    """The documents as they are read, on the bet that none of them needs aligning."""
    seen: dict[str, list[tuple[Input, str]]] = {}
    for origin in inputs:
        for part in origin.documents(options, advance):
            if not part.part and part.name in stored:
                raise NeedsGathering
            if not part.part and len(inputs) > 1:
                start, namesakes = opening(part), seen.setdefault(part.name, [])
                if any(other is not origin and alike(start, text) for other, text in namesakes):
                    raise NeedsGathering
                namesakes.append((origin, start))
            yield part


@contextmanager
def gathered(
    inputs: Sequence[Input],
    stored: Sequence[Piece],
    options: Options,
    advance: Advance = lambda amount: None,
) -> Iterator[list[Group]]:
    """Every document's pieces, which wait in a temporary file until the block is left."""
    with TemporaryFile(prefix="annograph-") as spool:
        pieces = [
            piece
            for origin in inputs
            for piece in spooled(origin.documents(options, advance), origin, spool)
        ]
        groups = group(stored, pieces, options)
        name_layers(groups, options.layer)
        yield groups
