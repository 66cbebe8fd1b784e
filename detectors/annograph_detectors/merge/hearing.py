"""Reading all that a merge needs: the tools, the gold to learn from, and the gold to score by."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from annograph_base.errors import AnnographError, UsageError
from annograph_cypher.matching.catalogue import TEXT_SHIFT, Corpus
from annograph_detectors.merge.agreement import read_syntax
from annograph_detectors.merge.descriptions import Integers
from annograph_detectors.merge.labels import Place, read_labels
from annograph_detectors.merge.plan import Plan
from annograph_detectors.merge.scoring import Judge
from annograph_detectors.merge.strategies import Testimony
from annograph_detectors.merge.tokens import Combinations, read_combinations
from annograph_detectors.merge.tools import (
    Inventory,
    Tool,
    find_columns,
    find_tools,
    hear,
    read_inventory,
    spellings_in_use,
)
from annograph_detectors.merge.translation import Translator
from annograph_graphstore import catalogue
from annograph_graphstore.models.installing import require_model
from annograph_graphstore.store import Store

_KINDS = {"terminal": "tokens", "nonterminal": "nodes", "edge": "edges"}


@dataclass(frozen=True)
class Hearing:
    corpus: Corpus
    tools: list[Tool]
    testimony: Testimony
    """The corpus's own tokens come first, then those of a corpus to calibrate on."""
    positions: Integers
    places: list[Place]
    """Where nodes or edges are merged, these."""
    translator: Translator | None
    judge: Judge | None

    @property
    def kind(self) -> str:
        return _KINDS[self.tools[0].columns[0].target]


def calibration_source(store: Store, calibration: str) -> tuple[str, str]:
    """The corpus and the column of `CORPUS:COLUMN`, either of which may have a colon itself."""
    names = [row["name"] for row in catalogue.summaries(store)]
    fitting = [name for name in names if calibration.startswith(f"{name}:")]
    corpus = max(fitting, key=len, default=calibration.partition(":")[0])
    return corpus, calibration[len(corpus) + 1 :]


def hold_hearing(store: Store, name: str, plan: Plan, gold: str | None) -> Hearing:
    if plan.model:
        require_model(store, plan.model)
    names, column = [name], None
    if plan.calibration:
        other, column = calibration_source(store, plan.calibration)
        names.append(other)
    return catalogue.consistently(
        store, names, lambda corpora: _hold(store, corpora[0], plan, gold, corpora[-1], column)
    )


def _hold(
    store: Store, corpus: Corpus, plan: Plan, gold: str | None, other: Corpus, column: str | None
) -> Hearing:
    """`column` of `other` is what to calibrate on."""
    _check_targets(corpus, [*plan.tools, *filter(None, [gold])])
    tools = find_tools(store, corpus, plan.tools)
    judges = find_tools(store, corpus, [gold] if gold else [])
    teachers = []
    if column:
        _check_targets(other, [*plan.tools, column])
        teachers = find_tools(store, other, [column])
    apart = other.name != corpus.name
    own, places = _read(store, corpus, tools, judges if apart else [*teachers, *judges])
    of_tokens = not places and plan.agreement and plan.strategy != "paper"
    syntax = read_syntax(store, corpus, own.positions) if of_tokens else None
    heard = own
    if apart:
        theirs = [replace(tool, columns=find_columns(other, tool.name)) for tool in tools]
        lessons, _ = _read(store, other, theirs, teachers)
        heard = _pooled(own, lessons, len(tools), teachers, judges)
        syntax = syntax and syntax.followed_by(read_syntax(store, other, lessons.positions))

    everyone = [*tools, *teachers, *judges]
    target = read_inventory(store, plan.model) if plan.model else Inventory(None, [])
    descriptions, voices = hear(store, everyone, heard.values, len(tools), target.descriptions)
    for tool, voice in zip(everyone, voices, strict=True):
        if not voice.supports.any():
            raise AnnographError(
                f"No value of '{tool.name}' is linked to the reference model by "
                f"{' or '.join(tool.models)}. `annograph select` sets another tagset."
            )
    weights = np.array([plan.weights.get(tool.name, 1.0) for tool in tools])
    numbers = {word: number for number, word in enumerate(dict.fromkeys(heard.words))}
    testimony = Testimony(
        descriptions,
        voices[: len(tools)],
        list(numbers),
        np.array([numbers[word] for word in heard.words]),
        heard.rows,
        weights if plan.weights else None,
        voices[len(tools)] if teachers else None,
        syntax,
    )
    translator = judge = None
    if model := plan.model:
        used = spellings_in_use(store, teachers, model) or spellings_in_use(store, tools, model)
        translator = Translator(model, target, descriptions, used)
    if judges:
        texts = own.positions >> TEXT_SHIFT
        judge = Judge(descriptions, voices[-1].at(own.rows), texts, translator)
    return Hearing(corpus, tools, testimony, own.positions, places, translator, judge)


def _check_targets(corpus: Corpus, names: Sequence[str]) -> None:
    columns = [column for name in names for column in find_columns(corpus, name)]
    for column in columns:
        if column.target not in _KINDS:
            raise UsageError(f"'{column.label}' is metadata, which cannot be merged.")
        if column.target != columns[0].target:
            raise UsageError(
                f"'{columns[0].label}' is on {_KINDS[columns[0].target]}, but '{column.label}' on "
                f"{_KINDS[column.target]}. Merge each kind by itself."
            )


def _read(
    store: Store, corpus: Corpus, tools: list[Tool], golds: list[Tool]
) -> tuple[Combinations, list[Place]]:
    if tools[0].columns[0].target == "terminal":
        return read_combinations(store, corpus, [*tools, *golds]), []
    combinations, places = read_labels(store, corpus, [*tools, *golds], len(tools))
    if not places:
        kind = _KINDS[tools[0].columns[0].target]
        raise AnnographError(f"No two of the tools have {kind} that coincide in '{corpus.name}'.")
    return combinations, places


def _pooled(
    own: Combinations, lessons: Combinations, voters: int, teachers: list[Tool], judges: list[Tool]
) -> Combinations:
    """Both corpora as one, in which each gold is empty outside its own corpus."""
    values = [a + b for a, b in zip(own.values[:voters], lessons.values, strict=False)]
    values += [[("",) * len(t.columns)] * len(own.words) + lessons.values[-1] for t in teachers]
    values += [own.values[-1] + [("",) * len(t.columns)] * len(lessons.words) for t in judges]
    return Combinations(
        own.words + lessons.words,
        values,
        np.concatenate([own.rows, lessons.rows + len(own.words)]),
        np.concatenate([own.positions, lessons.positions]),
    )
