"""Which format a file has, by its content, and which files are no corpus data."""

import re
from collections.abc import Sequence
from pathlib import Path

from annograph_base.errors import InputError, UsageError
from annograph_loader.assembly.inputs import Input, Options
from annograph_loader.files.finding import File, is_hidden
from annograph_loader.files.source import Source
from annograph_loader.format import Reader
from annograph_loader.formats import readers

_GENERIC = 0.5

_PAPERWORK = re.compile(
    r"((.*[-_ ])?(read_?me|liesmich)|licen[cs]e)([-_ .].*)?"
    r"|(copying|copyright|notice|changelog|contributing|citation|authors|makefile|manifest)"
    r"(\.(txt|rst|cff))?|stats\.xml",
    re.IGNORECASE,
)
_OTHER_SUFFIXES = frozenset(
    """.dtd .xsd .rng .rnc .xsl .xslt .css .js .json .yaml .yml .toml .ini .cfg .properties .md
    .log .bak .bib .tex .rtf .pdf .ps .svg .py .pl .sh .bat .r .java .ipynb .pfsx .md5 .sha256
    .owl .rdf .ttl .nt
    """.split()  # noqa: SIM905
)
_EXPECTED = {
    ".conllu": "conllu",
    ".conllup": "conllu",
    ".tiger": "tiger",
    ".export": "negra",
    ".negra": "negra",
    ".ptb": "ptb",
    ".mrg": "ptb",
    ".tsv": "table",
    ".csv": "table",
    ".conll": "table",
    ".vrt": "vertical",
    ".rs3": "rst",
    ".rs4": "rst",
    ".mmax": "mmax2",
    ".exb": "exmaralda",
    ".eaf": "elan",
    ".textgrid": "textgrid",
}
_BROAD_SUFFIXES = (".tsv", ".csv", ".conll")
"""Those that many formats with a word on each line go by."""


def reader_named(name: str) -> Reader:
    if name.lower() not in readers():
        raise UsageError(f"There is no format {name!r}. --from takes {', '.join(readers())}.")
    return readers()[name.lower()]


def recognise(
    files: Sequence[File], forced: Reader | None, options: Options
) -> tuple[list[Input], list[File]]:
    """The files to read, and those that are passed over."""
    inputs: list[Input] = []
    members: set[Path] = set()
    passed: list[File] = []
    neighbours: dict[tuple[Path, str], Reader] = {}
    faults: list[tuple[File, InputError]] = []
    for file in files:
        if file.path.resolve() in members:
            continue
        try:
            kind = file.path.parent, file.path.suffix
            found = _input(file, forced, neighbours.get(kind), options)
            if found is None:
                passed.append(file)
                continue
            others = {path.resolve() for path in found.reader.members(file.source())}
        except InputError as error:
            faults.append((file, error))
            continue
        found.members = tuple(sorted(others - {file.path.resolve()}))
        inputs.append(found)
        neighbours[kind] = found.reader
        members.update(found.members)
    for file, fault in faults:
        if file.path.resolve() not in members:
            options.broken(fault)
    return (
        [found for found in inputs if found.file.path.resolve() not in members],
        [file for file in passed if file.path.resolve() not in members],
    )


def _input(
    file: File, forced: Reader | None, likely: Reader | None, options: Options
) -> Input | None:
    if not file.path.is_file() or (is_hidden(file.path) and not file.named):
        return None
    source = file.source()
    name = file.path.name.removesuffix(".gz")
    suffix = Path(name).suffix.lower()
    scores = _scores(source, forced or likely)
    best = readers()[max(scores, key=scores.__getitem__)]
    score = scores[best.name]
    looks = f"it looks like {best.title}" if score else _unknown(file, source.head)
    aside = _PAPERWORK.fullmatch(name) or suffix in _OTHER_SUFFIXES or name.endswith("~")
    if aside and suffix not in _EXPECTED and not (file.named and (forced or score >= _GENERIC)):
        return Input(file, best) if score == 1 and not (forced or name.endswith("~")) else None
    if not file.named and not score and (suffix not in _EXPECTED or _is_blank(file)):
        return None

    if forced:
        doubt = f"{looks}, but {forced.title} was expected"
        if scores[forced.name]:
            return Input(file, forced)
        if not file.named:
            return None
        if score < 1 and source.head.strip():
            return Input(file, forced, doubt=doubt)
        remedy = f"Leave out --from, or pass --from {best.name}." if score else "Check the file."
        raise InputError(file.label, None, doubt, remedy)

    if suffix == ".zip":
        cause = f"{looks}, but a zip archive was expected"
        raise InputError(file.label, None, cause, "Fetch it again, or correct its name.")
    expected = readers().get(_EXPECTED.get(suffix, ""))
    if expected and expected is not best:
        doubt = f"{looks}, but {expected.title} was expected of a {suffix} file"
        if score < _GENERIC and scores[expected.name]:
            return Input(file, expected)
        if score < _GENERIC:
            remedy = "Check the file, or name its format with --from."
            raise InputError(file.label, None, doubt, remedy)
        if not expected.sniff(source) and suffix not in _BROAD_SUFFIXES:
            options.warn(f"{file.label}: {doubt}. It is read as {best.title}.")
    if not score:
        raise InputError(file.label, None, looks, f"The formats are {', '.join(readers())}.")
    return Input(file, best)


def _scores(source: Source, likely: Reader | None) -> dict[str, float]:
    """How well each format fits. Asking all is slow, and needless once one is unmistakable."""
    scores = dict.fromkeys(readers(), 0.0)
    for reader in sorted(readers().values(), key=lambda reader: reader is not likely):
        scores[reader.name] = reader.sniff(source)
        if scores[reader.name] == 1:
            break
    return scores


def _is_blank(file: File) -> bool:
    return not next(file.source().blocks(), b"").strip(b"\xef\xbb\xbf \t\r\n")


def _unknown(file: File, head: str) -> str:
    if head.strip():
        return "it is in no format that annograph reads"
    return "it is empty" if _is_blank(file) else "it is a binary file"
