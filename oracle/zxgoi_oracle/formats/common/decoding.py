"""From a file to its text, however it was saved."""

from __future__ import annotations

import codecs
import os
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common import limits

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Every format begins with an ASCII character, so without a mark the zero bytes tell.
_ZEROS = (
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]", "utf-16-be"),
)
_CODE_PAGES_WITH_PI = ("cp1253", "cp437", "cp936", "cp932", "cp949", "cp950")
_CHUNK = 1 << 20


def contents(source: Any) -> bytes | str:
    """All of a path, of standard input for "-", or of an open file."""
    if isinstance(source, bytes):
        limits.require(len(source), limits.MAX_FILE_BYTES, "bytes in a file")
        return source
    try:
        if not isinstance(source, str | os.PathLike):
            return _drained(source)
        if source == "-":
            if sys.stdin is None:
                raise InvalidInput("it is closed")
            return _drained(getattr(sys.stdin, "buffer", sys.stdin))
        with Path(source).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            limits.require(size, limits.MAX_FILE_BYTES, "bytes in a file")
            return _drained(stream)
    except FileNotFoundError:
        raise InvalidInput("there is no such file") from None
    except IsADirectoryError:
        raise InvalidInput("this is a folder, not a file") from None
    except InvalidInput:
        raise
    except (OSError, ValueError) as error:
        raise InvalidInput(f"cannot read it: {getattr(error, 'strerror', '') or error}") from None


def _drained(stream: Any) -> bytes | str:
    chunks, size = [stream.read(_CHUNK)], 0
    while chunks[-1]:
        size += len(chunks[-1])
        limits.require(size, limits.MAX_FILE_BYTES, "bytes in a file")
        chunks.append(stream.read(_CHUNK))
    whole: bytes | str = chunks.pop().join(chunks)
    return whole


def decode(data: bytes | str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, with plain line ends, and the code page if one had to be guessed."""
    guess = None
    if isinstance(data, bytes):
        marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
        wide = next((name for zeros, name in _ZEROS if re.match(zeros, data)), None)
        encoding = marked or encoding or wide
        if encoding is None and not _decodes(data, "utf-8"):
            encoding = guess = _code_page(data)
        data = _decoded(data, encoding or "utf-8")
    text = data.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InvalidInput("this is not a text file")
    if not text.strip():
        raise InvalidInput("it is empty")
    return text, guess


class Encoding(NamedTuple):
    """How a file was saved, so that a changed text can be saved alike."""

    name: str = "utf-8"
    mark: bytes = b""
    line_end: str = "\n"

    @staticmethod
    def of(data: bytes | str, code_page: str | None) -> Encoding:
        """`code_page` is the one that `decode` was given, or guessed."""
        if isinstance(data, str):
            return Encoding(line_end="\r\n" if "\r\n" in data else "\n")
        mark, marked = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", None))
        wide = next((name for zeros, name in _ZEROS if re.match(zeros, data)), None)
        name = marked or code_page or wide or "utf-8"
        first = re.search(r"\r\n?|\n", data[:_CHUNK].decode(name, "ignore"))
        return Encoding(name, mark, first[0] if first else "\n")

    def encoded(self, text: str) -> bytes:
        return self.mark + text.replace("\n", self.line_end).encode(self.name)


def position(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InvalidInput(f"there is no encoding {encoding!r}; try one like cp1252") from None
    except UnicodeError as error:
        offset = getattr(error, "start", 0)
        raise InvalidInput(f"byte {offset + 1} is not valid {encoding}") from None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    """Windows-1252 has no π. So a π that stands as it does in a phase gives the code page away."""
    for page in _CODE_PAGES_WITH_PI:
        lone_pi = rb'[-+*/(" 0-9]' + re.escape("π".encode(page)) + rb'[-+*/),"\\]'
        if re.search(lone_pi, data) and _decodes(data, page):
            return page
    # These code pages use a backslash as the second half of a character. It escapes nothing then.
    if re.search(rb'[\x81-\xfe]\\[^"\\/a-zA-Z]', data):
        for page in ("cp932", "cp936", "cp950"):
            if _decodes(data, page):
                return page
    return "cp1252" if _decodes(data, "cp1252") else "latin-1"
