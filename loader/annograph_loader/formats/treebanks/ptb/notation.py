"""How words and labels are spelt between brackets."""

import re

from annograph_loader.document.model import Annotations

FORMAT = "ptb"
TRACE_TAG = "-NONE-"
NO_TAG = "XX"

WRAPPED = "wrapped"
"""The `verbatim` of a sentence whose tree has an unlabelled bracket around it."""

AT_END = "end"
"""The `verbatim` of a trace that follows its anchor, the sentence's last word. Others precede."""

_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPES |= {"\\/": "/", "\\*": "*"}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))
_INDEX = re.compile(r"([-=])([0-9]+)(?=[-=]|$)")
_SPACE = re.compile(r"\s")


def unescaped(word: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)


def escaped(text: str) -> str:
    return _SPACE.sub("_", text.replace("(", "-LRB-").replace(")", "-RRB-")) or "_"


def split_label(label: str) -> tuple[Annotations, str | None]:
    """The annotations and the function in a label such as `NP-SBJ-1` or `PP-LOC=2`."""
    if not label or label[0] in "-=":
        return ({"cat": label} if label else {}), None
    indexes = {"coindex" if mark == "-" else "gapindex": n for mark, n in _INDEX.findall(label)}
    category, _, function = _INDEX.sub("", label).partition("-")
    return {"cat": category, **indexes}, function or None


def joined_label(category: str, function: str | None, annotations: Annotations) -> str:
    pieces = (
        ("-", function),
        ("=", annotations.get("gapindex")),
        ("-", annotations.get("coindex")),
    )
    return category + "".join(mark + piece for mark, piece in pieces if piece)
