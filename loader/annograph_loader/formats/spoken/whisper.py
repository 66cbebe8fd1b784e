"""The JSON of the speech recogniser Whisper (Radford et al. 2023).

Also as WhisperX, whisper-timestamped, whisper.cpp and Hugging Face's pipeline write it.
"""

import math
from collections.abc import Iterator
from typing import Any

from annograph_loader.conventions.tiers import Event, Tier, annotation_name, transcript
from annograph_loader.document.model import Annotations, Document
from annograph_loader.files import json
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading, one_document

_LISTS = ("segments", "transcription", "chunks")
_READ = frozenset(
    {"text", "word", "words", "start", "end", "offsets", "timestamp", "timestamps", "speaker"}
)


def sniff(source: Source) -> float:
    keys = json.keys(source)
    shapes = ({"segments", "start", "end"}, {"transcription", "offsets"}, {"chunks", "timestamp"})
    if not source.head.lstrip().startswith("{") or "text" not in keys:
        return 0
    if any(shape <= keys for shape in shapes):
        return 1 if keys & {"avg_logprob", "seek", "timestamp", "timestamps"} else 0.8
    # The whole text comes first, and in a long recording it is all that the head has.
    return 0.8 if keys == {"text"} and _has_segments(source) else 0


def _has_segments(source: Source) -> bool:
    with source.open() as file:
        return b'"segments"' in file.read(1 << 23)


def read(source: Source, reading: Reading) -> Iterator[Document]:
    record = json.parse(source)
    top = record.checked(record.value, dict, "a transcript")
    key = next((key for key in _LISTS if key in top), _LISTS[0])
    tiers: dict[tuple[str, str], Tier] = {}

    def add(name: str, speaker: str, event: Event) -> None:
        whole = tiers.setdefault(
            ("segment", speaker), Tier("segment", speaker=speaker, words=False)
        )
        tier = whole if name == "segment" else Tier(name, speaker=speaker, parent=whole, words=True)
        tiers.setdefault((name, speaker), tier).events.append(event)

    for number, item in enumerate(record.field(top, key, list)):
        segment = _event(record, item, number, number + 1, reading)
        speaker = str(item.get("speaker") or "")
        add("segment", speaker, segment)
        for word in _words(record, item, segment, reading):
            add("word", speaker, word)
    rest = {name: value for name, value in top.items() if name not in (key, "word_segments")}
    yield transcript(source, reading, list(tiers.values()), _plain(rest, reading), "none", True)


def _words(record: json.Record, item: Any, segment: Event, reading: Reading) -> list[Event]:
    """Where words bring their spaces, one without is the rest of the word before it."""
    entries = record.field(item, "words", list, [])
    words: list[Event] = []
    for place, entry in enumerate(entries):
        start, end = (segment.start + at / len(entries) for at in (place, place + 1))
        word = _event(record, entry, start, end, reading)
        word.parent, word.earliest, word.latest = segment, *segment.bounds()
        if entry.get("speaker"):
            word.annotations["speaker"] = str(entry["speaker"])
        if words and words[0].value.startswith(" ") and not word.value.startswith(" "):
            words[-1].value += word.value
            words[-1].end, words[-1].end_time = word.end, word.end_time
        else:
            words.append(word)
    return words


def _event(record: json.Record, item: Any, start: float, end: float, reading: Reading) -> Event:
    """The file's order is that of the text, whatever the times say."""
    text = record.field(item, "word", str, "") or record.field(item, "text", str, "")
    times: list[float | None]
    if "offsets" in item:
        times = [record.field(item["offsets"], key, float) / 1000 for key in ("from", "to")]
    else:
        given = record.field(item, "timestamp", list, []) or [item.get("start"), item.get("end")]
        times = [None if t is None else record.checked(t, float, "a time") for t in given]
    known = [time if time is not None and math.isfinite(time) else None for time in times]
    if len(known) != 2:
        raise record.fault("a `timestamp` should have a start and an end")
    return Event(start, end, text, known[0], known[1], annotations=_plain(item, reading))


def _plain(fields: dict[str, Any], reading: Reading) -> Annotations:
    found = {}
    for name, value in fields.items():
        if isinstance(value, list | dict) and name not in _READ:
            reading.left_out(f"the field `{name}`")
        elif value is not None and name not in _READ:
            found[annotation_name(name)] = str(value)
    return found


READER = Reader(
    "whisper", "Whisper's JSON", "whisper", sniff, read, tokenised=False, names=one_document
)
