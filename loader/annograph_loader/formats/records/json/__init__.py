"""JSON and JSON lines with a text or its tokens in each record.

That is what Hugging Face's datasets, spaCy, Prodigy and doccano write.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any, TypeGuard

from annograph_base.errors import InputError
from annograph_loader.conventions import fields
from annograph_loader.conventions.standoff import completed
from annograph_loader.document.model import Document
from annograph_loader.files import json
from annograph_loader.files.json import Record
from annograph_loader.files.source import Source
from annograph_loader.format import Reader, Reading
from annograph_loader.formats.records.json import columns, offsets, paragraphs

_TOKEN_NAMES = ("tokens", "words")
_WRAPPERS = ("data", "annotations", "rows", "examples", "documents", "records", "items")
_PAIRS = re.compile(r'\s*(?:\[\s*){1,2}"(?:[^"\\]|\\.)*+"\s*,\s*\{\s*"(?:entities|cats)"')
_SAMPLE = 500


def sniff(source: Source) -> float:
    found = json.fields(source)
    if _PAIRS.match(source.head) or ("paragraphs" in found and "orth" in json.keys(source)):
        return 0.7
    worded = any(found.get(name) == "[" for name in _TOKEN_NAMES)
    if worded or any(found[x] == '"' for x in found if x.lower() in fields.TEXT_NAMES):
        return 0.6
    wrapped = any(found.get(name) == "[" for name in _WRAPPERS)
    return 0.5 if wrapped and {"text", "tokens", "entities"} & json.keys(source) else 0


def read(source: Source, reading: Reading) -> Iterator[Document]:
    records = _records(source, reading)
    sample = list(islice(records, _SAMPLE))
    if not sample:
        return
    records = chain(sample, records)
    if "paragraphs" in sample[0].value and not reading.words:
        documents = paragraphs.documents(source, reading, records)
    else:
        name = _field(source, reading, sample)
        reading.words_from(f"the field {name} (--words chooses another)")
        if any(isinstance(record.value.get(name), list) for record in sample):
            documents = columns.documents(source, reading, name, sample, records)
        else:
            documents = offsets.documents(source, reading, name, records)
    for document in documents:
        yield completed(source, document)


def _records(source: Source, reading: Reading) -> Iterator[Record]:
    """Each as an object, out of any list or object that is only there to hold them."""
    for record in json.records(source):
        for value in _unwrapped(record.value, reading):
            if isinstance(value, dict):
                yield replace(record, value=value)
            elif value is not None:
                reading.broken(
                    record.fault("a record is no object", 'Write it as {"text": "..."}.')
                )


def _unwrapped(value: object, reading: Reading) -> list[object]:
    if isinstance(value, dict) and not any(_may_be_words(name, value, reading) for name in value):
        held = (value[name] for name in _WRAPPERS if isinstance(value.get(name), list))
        value = next(held, value)
    items = value if isinstance(value, list) and not _is_pair(value) else [value]
    items = [
        x["row"] if isinstance(x, dict) and "row_idx" in x and "row" in x else x for x in items
    ]
    return [{"text": item[0], **item[1]} if _is_pair(item) else item for item in items]


def _may_be_words(name: str, record: dict[str, object], reading: Reading) -> bool:
    usual = name.lower() in (*fields.TEXT_NAMES, *_TOKEN_NAMES, "paragraphs")
    return (usual or name == reading.words) and record[name] is not None


def _is_pair(value: object) -> TypeGuard[list[Any]]:
    """A text and its annotations, as spaCy's training scripts have them."""
    return isinstance(value, list) and list(map(type, value)) == [str, dict]


def _field(source: Source, reading: Reading, sample: list[Record]) -> str:
    names = list(dict.fromkeys(name for record in sample for name in record.value))
    if reading.words in names:
        return str(reading.words)
    remedy = f"--words takes {', '.join(names[:30])}."
    if reading.words:
        raise InputError(source.label, None, f"it has no field {reading.words!r}", remedy)
    strings = {x: [v for r in sample if isinstance(v := r.value.get(x), str)] for x in names}
    text = fields.text_field(strings)
    for name in _TOKEN_NAMES:
        items = [x for r in sample if isinstance(v := r.value.get(name), list) for x in v[:1]]
        placed = text and any(map(offsets.has_spans, sample))
        if items and all(isinstance(item, str) for item in items) and not placed:
            return name
    if text is None:
        raise InputError(source.label, None, "no field has a text or a list of words", remedy)
    return text


READER = Reader("json", "JSON with a text in each record", "json", sniff, read)
