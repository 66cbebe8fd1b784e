"""EXMARaLDA basic transcriptions (`.exb`)."""

import math
from collections.abc import Iterator

from annograph_loader.conventions.standoff import add_value
from annograph_loader.conventions.tiers import Event, Tier, annotation_name, seconds, transcript
from annograph_loader.document.model import Annotations, Document
from annograph_loader.files import xml
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading

Point = tuple[int, float | None]
"""A timeline item's place in the timeline, and its time."""


def sniff(source: Source) -> float:
    return 1 if xml.root_name(source) == "basic-transcription" else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    root = xml.parse(source)
    timeline = _timeline(source, root)
    speakers = _speakers(root)
    tiers = []
    for element in root.iter("tier"):
        speaker = element.get("speaker", "")
        tier = Tier(element.get("category") or element.get("display-name") or element.get("id", ""))
        tier.speaker = speakers.get(speaker, speaker)
        tier.spoken = element.get("type", "t") == "t"
        for event in element.iter("event"):
            start, end = timeline.get(event.get("start", "")), timeline.get(event.get("end", ""))
            if start is None or end is None or end[0] < start[0]:
                place = f"{event.get('start')} to {event.get('end')}"
                cause = f"the event from {place} is no stretch of the timeline"
                reading.broken(xml.fault(source, event, cause, "Correct its start and end."))
                continue
            value = (event.text or "") + "".join(child.tail or "" for child in event)
            tier.events.append(Event(start[0], end[0], value, start[1], end[1]))
        # Transcribers end each word with a space; a tier of tokens has none, or a stray one.
        spaced = sum(event.value.endswith(" ") for event in tier.events)
        tier.joined = tier.spoken and 4 * spaced > len(tier.events)
        tiers.append(tier)
    yield transcript(source, reading.layer, tiers, _metadata(root, speakers))


def _timeline(source: Source, root: xml.Element) -> dict[str, Point]:
    """The items by id. One without a time stays behind the item before it."""
    items = []
    latest = -math.inf
    for item in root.iter("tli"):
        time = seconds(item.get("time", ""))
        if time is None and item.get("time"):
            cause = f"the time {item.get('time')!r} is not a number"
            raise xml.fault(source, item, cause, "Give it in seconds.")
        latest = latest if time is None else time
        items.append((latest, item.get("id", ""), time))
    items.sort(key=lambda item: item[0])
    return {key: (place, time) for place, (_, key, time) in enumerate(items)}


def _speakers(root: xml.Element) -> dict[str, str]:
    """The speakers' abbreviations by id; the id itself where two speakers share one."""
    names: dict[str, str] = {}
    for speaker in root.iter("speaker"):
        key, name = speaker.get("id", ""), (speaker.findtext("abbreviation") or "").strip()
        names[key] = name if name and name not in names.values() else key
    return names


def _metadata(root: xml.Element, speakers: dict[str, str]) -> Annotations:
    sections = [("", section) for section in root.iter("meta-information")]
    sections += ((f"{speakers[s.get('id', '')]}_", s) for s in root.iter("speaker"))
    metadata: Annotations = {}
    for prefix, section in sections:
        for element in section.iterdescendants():
            name = element.get("attribute-name") or xml.local(element.tag)
            if name == "language":
                name = xml.local(next(element.iterancestors()).tag)
            value = (
                element.get("url") or element.get("value") or element.get("lang") or element.text
            )
            # AutoSave is the editor's list of its backup files.
            if value and value.strip() and name not in ("abbreviation", "AutoSave"):
                add_value(metadata, annotation_name(prefix + name), value.strip())
    return metadata


READER = Reader("exmaralda", "EXMARaLDA", "exmaralda", sniff, read, tokenised=False)
