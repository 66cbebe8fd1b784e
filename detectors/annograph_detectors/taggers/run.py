"""Running tools side by side on a corpus's tokens, and storing the columns of each."""

import re
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from annograph_base.errors import AnnographError, UsageError
from annograph_cypher.library import query
from annograph_cypher.matching.catalogue import Corpus
from annograph_detectors.layers.columns import write_columns
from annograph_detectors.layers.ownership import refuse_foreign_layer
from annograph_detectors.taggers import hanta
from annograph_detectors.taggers.process import ToolFailure, run_command, split_command
from annograph_detectors.taggers.tables import Cells, Tagging, read_table
from annograph_graphstore import catalogue
from annograph_graphstore.errors import CorpusChanged
from annograph_graphstore.store import Row, Store
from annograph_graphstore.windows import windows
from annograph_graphstore.writing.change import Change, change
from annograph_loader.document.model import Layer

ORIGIN = "tag"
BUILT_IN = {"hanta": "deu", "hanta_en": "eng", "hanta_nl": "nld"}

_WINDOW = 100_000
# Many taggers write nothing until they have read everything.
_PATIENCE_SECONDS = 60
_PATIENCE_PER_TOKEN = 0.001


@dataclass(frozen=True)
class _Tokens:
    corpus: Corpus
    positions: list[int]
    words: list[str]
    sentences: list[list[str]]


def tag(
    store: Store, name: str, commands: Mapping[str, str | None], timeout: float | None
) -> list[Row]:
    """Store what the tools that work have found; then, if any did not, say so in an error."""
    tools = {tool: _arguments(tool, command) for tool, command in commands.items()}
    if not tools:
        raise UsageError("Name a tool: --tool hanta, or --tool NAME='PROGRAM ARGUMENTS'.")
    if timeout is not None and not timeout > 0:
        raise UsageError(f"--timeout takes a number of seconds above 0, not {timeout}.")
    tokens = catalogue.consistently(store, [name], lambda corpora: _read(store, corpora[0], tools))
    timeout = timeout or round(_PATIENCE_SECONDS + _PATIENCE_PER_TOKEN * len(tokens.words))

    taggings, failures = {}, []
    cancelled = threading.Event()
    with ThreadPoolExecutor(len(tools)) as pool, store.progress.task("Tagging", len(tools)) as done:
        try:
            jobs = {t: pool.submit(_run, t, tools[t], tokens, timeout, cancelled) for t in tools}
            for tool, job in jobs.items():
                try:
                    taggings[tool] = job.result()
                except ToolFailure as failure:
                    failures.append(f"The tool '{tool}' {failure}. Nothing of it was stored.")
                done(1)
        finally:
            cancelled.set()

    rows = []
    if taggings:
        with change(store, name) as changing:
            before, now = tokens.corpus, changing.corpus
            if not now or (now.left, now.right) != (before.left, before.right):
                raise CorpusChanged(name)
            rows = [_store(changing, tool, own, tokens) for tool, own in taggings.items()]
    if failures:
        stored = [f"Stored: {', '.join(row['columns'] for row in rows)}."] if rows else []
        raise AnnographError("\n".join([*failures, *stored]))
    return rows


def _arguments(tool: str, command: str | None) -> list[str] | None:
    if not re.fullmatch(r"[^\W\d][\w-]{0,63}", tool):
        raise UsageError(f"{tool!r} cannot name a tool. Use letters, digits, _ and -.")
    if command is None and tool.lower() not in BUILT_IN:
        raise UsageError(
            f"'{tool}' is not built in, as {', '.join(BUILT_IN)} are. "
            f"Give its command: --tool {tool}='PROGRAM ARGUMENTS'."
        )
    return None if command is None else split_command(command)


def _read(store: Store, corpus: Corpus, tools: Mapping[str, object]) -> _Tokens:
    for tool in tools:
        refuse_foreign_layer(corpus, tool, ORIGIN, "Give the tool another name.")
    positions: list[int] = []
    words: list[str] = []
    borders: set[int] = set()
    for left, right in windows(store, corpus.left, corpus.right, _WINDOW):
        [found] = store.read(query("merge/words"), left=left, right=right)
        positions += found["positions"]
        words += (" ".join(word.split()) or "_" for word in found["words"])
        borders.update(found["borders"])
    if not words:
        raise AnnographError(f"'{corpus.name}' has no tokens to tag.")
    starts = [
        index
        for index, position in enumerate(positions)
        if position in borders or position != positions[index - 1] + 1
    ]
    return _Tokens(
        corpus, positions, words, [words[a:b] for a, b in pairwise([*starts, len(words)])]
    )


def _run(
    tool: str,
    arguments: Sequence[str] | None,
    tokens: _Tokens,
    timeout: float,
    cancelled: threading.Event,
) -> Tagging:
    if arguments:
        return read_table(
            run_command(arguments, tokens.sentences, timeout, cancelled), tokens.words
        )
    rows: list[Cells] = []
    for sentence in tokens.sentences:
        if cancelled.is_set():
            raise ToolFailure("was interrupted")
        rows += hanta.analyses(sentence, BUILT_IN[tool.lower()])
    return Tagging(["", "_lemma"], rows)


def _store(changing: Change, tool: str, tagging: Tagging, tokens: _Tokens) -> Row:
    numbers: dict[Cells, int] = {}
    choices = np.array([numbers.setdefault(row, len(numbers)) for row in tagging.rows])
    origin = Layer(ORIGIN, columns=[tool + suffix for suffix in tagging.suffixes])
    write_columns(changing, tool, origin, {}, list(numbers), choices, np.array(tokens.positions))
    tagged = sum(any(row) for row in tagging.rows)
    untagged = len(choices) - tagged
    return {
        "tool": tool,
        "columns": " ".join(origin.columns),
        "tagged": tagged,
        "untagged": untagged,
    }
