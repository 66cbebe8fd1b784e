"""Bytes to text: which encoding a file has, from its marks and from its bytes."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_WIDE_CHARACTER = re.compile("[^\x00-\x7f\udc80-\udcff]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
# Windows-1252 leaves five bytes undefined. Like browsers, read them as Latin-1.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))

MOST_STRAYS = 20
"""Bytes that a UTF-8 file may have from Windows-1252, as when a word was pasted into it."""


class Undecodable(Exception):
    def __init__(self, cause: str, before: str = "") -> None:
        super().__init__(cause)
        self.before = before
        """The text of the block up to the fault."""


class Decoder:
    """Decodes one file block by block.

    Without a byte-order mark, the first block that is not ASCII decides. Valid UTF-8 is taken for
    UTF-8 whatever the file declares: editors do not update declarations, and text in another
    encoding is next to never valid UTF-8 by chance.
    """

    def __init__(self, start: bytes, warn: Callable[[str], None]) -> None:
        marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
        self._encoding = marked or _unmarked_utf16(start)
        self._declared = _declared(start)
        self._decoder = codecs.getincrementaldecoder(self._encoding or "utf-8")()
        self._western = False
        self._warn = warn
        self._strays = 0
        self.before_stray: str | None = None
        """The text up to the first stray byte, in the block that had it."""

    def decode(self, block: bytes) -> str:
        """The next block's text. An empty block ends the file."""
        if self._western:
            return self._as_western(block)
        pending = self._decoder.getstate()[0]
        try:
            text = self._decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            if not self._encoding and not _is_mostly_utf8(pending + block):
                return self._fall_back(pending + block)
            self._encoding = self._encoding or "utf-8"
            text = self._with_strays(block) if self._encoding == "utf-8" and block else ""
            if not text:
                raise _refusal(error, self._encoding) from None
        if not self._encoding and not text.isascii():
            self._encoding = "utf-8"
        return text

    def _with_strays(self, block: bytes) -> str:
        """The block's text, or none if there are too many."""
        self._decoder.errors = "surrogateescape"
        text = self._decoder.decode(block)
        self._decoder.errors = "strict"
        if not self._strays:
            self.before_stray = _ESCAPED_BYTE.split(text, maxsplit=1)[0]
        text, count = _ESCAPED_BYTE.subn(lambda byte: _WESTERN[ord(byte[0]) & 0xFF], text)
        self._strays += count
        return text if self._strays <= MOST_STRAYS else ""

    def _fall_back(self, block: bytes) -> str:
        if self._declared and self._declared not in ("iso8859-1", "cp1252"):
            self._encoding = self._declared
            self._decoder = codecs.getincrementaldecoder(self._declared)()
            return self.decode(block)
        if not self._declared:
            # Western words have a letter or two beyond ASCII; other scripts have long runs.
            runs = list(_HIGH_RUN.finditer(block))
            long = [run for run in runs if len(run[0]) > 3]
            if sum(len(run[0]) for run in long) > len(runs) - len(long):
                cause = "it is neither UTF-8 nor UTF-16, and does not look like Windows-1252"
                raise Undecodable(cause, block[: long[0].start()].decode("latin-1"))
            self._warn("it is not UTF-8, and was read as Windows-1252 (Latin-1)")
        self._western = True
        return self._as_western(block)

    def _as_western(self, block: bytes) -> str:
        if not self._declared and _is_mostly_utf8(block):
            text = block.decode("utf-8", "surrogateescape")
            wide = next(_WIDE_CHARACTER.finditer(text))
            raise Undecodable("it mixes Windows-1252 with UTF-8", text[: wide.start()])
        return codecs.charmap_decode(block, "strict", _WESTERN)[0]


def _unmarked_utf16(start: bytes) -> str | None:
    """UTF-16 has a zero byte in each ASCII character, always on the same side."""
    even, odd = start[:4096:2], start[1:4096:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > max(len(high) / 50, 8 * low.count(0)) and len(start) % 2 == 0:
            text = start[:4096].decode(name, "replace")
            if " " in text or "\n" in text or "\r" in text or text.isascii():
                return name
    return None


def _declared(start: bytes) -> str | None:
    """The encoding in an XML declaration, unless that is unknown or one of Unicode's own."""
    if declaration := _DECLARATION.match(start):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(declaration[1].decode()).name
            if b"<?xml".decode(name) == "<?xml" and not re.match("utf|ascii|idna|.*escape", name):
                return name
    return None


def _is_mostly_utf8(block: bytes) -> bool:
    text = block.decode("utf-8", "surrogateescape")
    wide = len(_WIDE_CHARACTER.findall(text))
    return wide > 0 and wide >= len(_ESCAPED_BYTE.findall(text))


def _refusal(error: UnicodeDecodeError, encoding: str) -> Undecodable:
    before = error.object[: error.start].decode(error.encoding, "replace")
    byte = error.object[error.start]
    cause = f"the byte 0x{byte:02X} is not valid in {encoding.upper()}, the file's encoding"
    return Undecodable(cause, before)
