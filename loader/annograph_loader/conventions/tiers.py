"""Time-aligned tiers as a document: what EXMARaLDA, ELAN and Praat have in common.

One tier of each speaker gives the words. The speakers' turns follow each other in one text, in the
order in which they start, so that an overlap tears nobody's phrase apart. The events of all other
tiers annotate the words that are spoken during them.
"""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from annograph_base.errors import InputError
from annograph_loader.conventions.standoff import completed
from annograph_loader.document.markup import Markup, mark_sentences, tokens_between
from annograph_loader.document.model import Annotations, Document, Node, Nonterminal
from annograph_loader.files.source import Source
from annograph_loader.tokenising.guessing import Span

_WORDS = frozenset({"tok", "token", "tokens", "w", "wd", "word", "words", "wort", "mot", "ort"})
_SPEECH = frozenset(
    {"t", "v", "tx", "txt", "text", "trs", "dipl", "orth", "ortho", "speech", "transcription"}
    | {"utterance", "utterances", "sentence", "sentences", "phrase", "phrases"}
)
_NO_SPEECH = frozenset(
    {"ref", "id", "segnum", "ft", "translation", "note", "notes", "comment", "comments"}
    | {"gloss", "gls", "pos", "lemma", "morph", "phon", "phone", "phones"}
)


@dataclass(slots=True, eq=False)
class Event:
    start: float
    """With `end`, its place on the timeline; only their order need be true."""
    end: float
    value: str
    start_time: float | None = None
    """With `end_time`, seconds into the recording, where the file gives them."""
    end_time: float | None = None
    host: "Event | None" = None
    """The event that this one only says more about, so that the two are one node."""

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def times(self) -> Annotations:
        times = {"start_time": self.start_time, "end_time": self.end_time}
        return {name: str(round(time, 6)) for name, time in times.items() if time is not None}


@dataclass(eq=False)
class Tier:
    name: str
    events: list[Event] = field(default_factory=list)
    speaker: str = ""
    kind: str = ""
    """A second hint at what it holds, beside its name."""
    family: str = ""
    """What ties it to the other tiers over the same words, where it has no speaker."""
    spoken: bool = True
    """False if the file says that it is no transcription."""
    joined: bool = False
    """Its events bring their own spaces, so that a word may run over several."""

    def called(self, names: frozenset[str]) -> bool:
        """Whether a part of its name is one of these, as in `A_word-txt-en` or `wordT`."""
        parts = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", f"{self.name} {self.kind}")
        whole = self.name.lower() in names
        return whole or any(part.lower() in names for part in parts if len(part) > 1)

    def phrases(self) -> float:
        """The share of its events that have several words."""
        return sum(len(event.value.split()) > 1 for event in self.events) / len(self.events)


class _Voice:
    """A tier that gives text."""

    def __init__(self, tier: Tier) -> None:
        self.tier = tier
        self.words = not tier.joined and tier.phrases() <= (0.5 if tier.called(_WORDS) else 0.1)
        self.utterances = not tier.joined and tier.phrases() >= 0.5 and not self.words
        self.starts = [event.start for event in tier.events]
        self._by_middle = sorted(tier.events, key=lambda event: event.middle)
        self._middles = [event.middle for event in self._by_middle]

    def during(self, event: Event) -> list[Event]:
        """Its events that lie mostly in `event`, or else the one around the middle of `event`."""
        first, stop = bisect_left(self._middles, event.start), bisect_left(self._middles, event.end)
        if first < stop:
            return self._by_middle[first:stop]
        index = bisect_right(self.starts, event.middle) - 1
        around = self.tier.events[max(index, 0) : index + 1]
        return [own for own in around if event.middle < own.end or event.end == own.end]

    def turns(self) -> list[list[Event]]:
        turns: list[list[Event]] = []
        for event in self.tier.events:
            if not turns or event.start > turns[-1][-1].end:
                turns.append([])
            turns[-1].append(event)
        return turns


def seconds(text: str) -> float | None:
    """A time as a file gives it, or None if it is no number."""
    try:
        return time if math.isfinite(time := float(text)) else None
    except ValueError:
        return None


def annotation_name(label: str) -> str:
    """A tier's label as a name that a query can spell."""
    return re.sub(r"[^\w-]+", "_", label).strip("_") or "tier"


def transcript(source: Source, layer: str, tiers: list[Tier], metadata: Annotations) -> Document:
    for tier in tiers:
        tier.name = annotation_name(tier.name)
        spoken = (event for event in tier.events if event.value.strip())
        tier.events = sorted(spoken, key=lambda event: (event.start, event.end))
    tiers = [tier for tier in tiers if tier.events]
    voices = _voices(tiers)
    if not voices:
        raise InputError(source.label, None, "no tier has any text", "Leave the file out.")
    document = Document(source.stem, layer, metadata=metadata)
    document.provisional = not all(voice.words for voice in voices.values())
    writer = _Transcript(document, list(voices.values()))
    for tier in tiers:
        own = voices.get(_owner(tier))
        if own is None or own.tier is not tier:
            writer.annotate(tier, [own] if own else list(voices.values()))
    return completed(source, document)


def _owner(tier: Tier) -> object:
    return (tier.speaker, "") if tier.speaker else ("", tier.family) if tier.family else tier


def _fitness(tier: Tier) -> tuple[bool, ...]:
    """Sorts the tier that is likeliest to hold the words first."""
    return (
        not tier.spoken,
        tier.called(_NO_SPEECH),
        not tier.called(_WORDS),
        not tier.called(_SPEECH),
    )


def _add_missing_words(words: Tier, others: list[Tier]) -> None:
    """Give a word tier the words of the utterances that nobody has split into words yet."""
    speech = (t for t in others if t.spoken and t.called(_SPEECH) and not t.called(_NO_SPEECH))
    utterances = next(speech, None)
    if utterances is None or not words.called(_WORDS):
        return
    voice = _Voice(words)
    for event in [event for event in utterances.events if not voice.during(event)]:
        parts = event.value.split()
        step = (event.end - event.start) / len(parts)
        borders = pairwise([*(event.start + step * n for n in range(len(parts))), event.end])
        words.events += (Event(*span, part) for span, part in zip(borders, parts, strict=True))
    words.events.sort(key=lambda event: (event.start, event.end))


def _voices(tiers: list[Tier]) -> dict[object, _Voice]:
    """By owner, the tiers that give text: one of each speaker, and others that fill silences."""
    owned: dict[object, list[Tier]] = {}
    for tier in sorted(tiers, key=_fitness):
        owned.setdefault(_owner(tier), []).append(tier)
    voices: dict[object, _Voice] = {}
    for tier, *others in sorted(owned.values(), key=lambda t: (not t[0].spoken, not t[0].speaker)):
        covered = sum(any(voice.during(e) for voice in voices.values()) for e in tier.events)
        if not voices or (tier.spoken and (tier.speaker or 2 * covered < len(tier.events))):
            _add_missing_words(tier, others)
            voices[_owner(tier)] = _Voice(tier)
    return voices


class _Transcript:
    def __init__(self, document: Document, voices: list[_Voice]) -> None:
        self._document = document
        self._places: dict[Event, Span] = {}
        self._nodes: dict[Event, Nonterminal] = {}
        content = self._lay_out(voices)
        borders = [
            self._places[event][0]
            for voice in voices
            if not voice.tier.joined
            for event in voice.tier.events
        ]
        words = [self._places[e] for voice in voices if voice.words for e in voice.tier.events]
        self._markup = Markup(document, content, tokens_between(content, borders, words))
        self._order = sorted(self._places, key=lambda event: event.start)
        for voice in voices:
            self._add_voice(voice)
        whole = (v.tier.events for v in voices if v.utterances)
        mark_sentences(self._nodes[event.host or event] for events in whole for event in events)

    def annotate(self, tier: Tier, voices: list[_Voice]) -> None:
        if len(voices) == 1 and voices[0].words and self._add_column(tier, voices[0]):
            return
        for event in tier.events:
            spoken = [own for voice in voices for own in voice.during(event)]
            self._add_span(tier, event, spoken)

    def _lay_out(self, voices: list[_Voice]) -> str:
        turns = [(turn, voice) for voice in voices for turn in voice.turns()]
        pieces: list[str] = []
        length, last = 0, None
        for turn, voice in sorted(turns, key=lambda item: item[0][0].start):
            space = "" if last is None else " " if voice is last and voice.words else "\n"
            for event in turn:
                value = event.value.strip()
                if event.value[0].isspace() and event is not turn[0]:
                    space = " "
                self._places[event] = (length + len(space), length + len(space) + len(value))
                pieces += (space, value)
                length += len(space) + len(value)
                space = "" if voice.tier.joined and not event.value[-1].isspace() else " "
            last = voice
        return "".join(pieces)

    def _terminals(self, event: Event) -> Iterable[Node]:
        return (self._document.terminals[i] for i in self._markup.tokens(*self._places[event]))

    def _add_voice(self, voice: _Voice) -> None:
        speaker = {"speaker": voice.tier.speaker} if voice.tier.speaker else {}
        for event in voice.tier.events:
            for terminal in self._terminals(event):
                terminal.annotations |= speaker | (event.times() if voice.words else {})
            if not voice.words:
                self._add_span(voice.tier, event, [event])

    def _add_column(self, tier: Tier, voice: _Voice) -> bool:
        """Put a tier on the terminals, if it has one value each for most words."""
        words = {(event.start, event.end): event for event in voice.tier.events}
        values = {words.get((event.start, event.end)): event.value for event in tier.events}
        if None in values or not len(words) / 2 < len(values) == len(tier.events):
            return False
        pairs = [(t, value) for e, value in values.items() if e for t in self._terminals(e)]
        if any(tier.name in terminal.annotations for terminal, _ in pairs):
            return False
        for terminal, value in pairs:
            terminal.annotations[tier.name] = value.strip()
        return True

    def _add_span(self, tier: Tier, event: Event, spoken: list[Event]) -> None:
        node = self._nodes.get(event.host or event)
        if node is None or tier.name in node.annotations:
            node = self._nodes[event.host or event] = self._new_span(event, spoken)
        node.annotations |= {tier.name: event.value.strip()} | event.times()

    def _new_span(self, event: Event, spoken: list[Event]) -> Nonterminal:
        if not spoken:
            index = bisect_left(self._order, event.start, key=lambda other: other.start)
            following = self._order[index : index + 1]
            place = self._places[following[0]][0] if following else self._document.terminals[-1].end
            return self._markup.span(place, place, {})
        places = sorted(self._places[own] for own in spoken)
        node = self._markup.span(places[0][0], places[-1][1], {})
        node.cover(index for place in places for index in self._markup.tokens(*place))
        return node
