"""The words of an OpenQASM file.

A regular expression and a recursive-descent parser read these files. A parser generator takes
longer to start than a small file takes to evaluate.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Any, NoReturn, TypeVar

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.decoding import position

T = TypeVar("T")

END = ""

_TOKEN = re.compile(
    r"""(?:[\s\u200b\ufeff]++|//.*+|/\*(?s:.*?)\*/)*+
    ( [^\W\d]\w*+
    | [][(),;]
    | 0[xXbBo][0-9a-fA-F][0-9a-fA-F_]*+
    | (?:[0-9][0-9_]*+(?:\.[0-9_]*+)?|\.[0-9][0-9_]*+)(?:[eE][-+]?[0-9]++)?
    | \$[0-9]++ | "[^"\n]*+" | '[^'\n]*+' | /\*(?s:.*)
    | ->|&&|\|\||\+\+|(?:\*\*|<<|>>|[-+*/%&|^<>=!])=?+ | . | \Z
    )""",
    re.VERBOSE,
)


def word_starts(text: str) -> list[int]:
    return [found.start(1) for found in _TOKEN.finditer(text)]


class Tokens:
    """A cursor. Places in the text are worked out only when there is something to report."""

    def __init__(self, text: str, name: str = "", depth: int = 0) -> None:
        self.text, self.name = text, name
        self.words: list[str] = [*_TOKEN.findall(text), END]
        self.at = 0
        self.depth = depth

    def peek(self) -> str:
        return self.words[self.at]

    def take(self) -> str:
        if (word := self.words[self.at]) != END:
            self.at += 1
        return word

    def accept(self, word: str) -> bool:
        if self.words[self.at] != word:
            return False
        self.at += 1
        return True

    def expect(self, word: str) -> None:
        if not self.accept(word):
            self.unexpected(f"'{word}'")

    def identifier(self) -> str:
        if not self.peek().isidentifier():
            self.unexpected("a name")
        return self.take()

    def skip(self, *closing: str) -> None:
        """Pass over all that stands before one of these words, outside any brackets."""
        depth = 0
        while (word := self.peek()) not in closing or depth:
            depth += (word in ("(", "[", "{")) - (word in (")", "]", "}"))
            if word == END or depth < 0 or (word == ";" and not depth):
                self.unexpected(f"'{closing[-1]}'")
            self.at += 1

    def rest_of_line(self) -> list[str]:
        start, end = self.at, self.text.find("\n", self._starts[self.at])
        self.at = bisect_left(self._starts, len(self.text) if end < 0 else end)
        return self.words[start : self.at]

    @cached_property
    def _starts(self) -> list[int]:
        return word_starts(self.text)

    def listed(self, item: Callable[[], T], closing: str) -> list[T]:
        """Items with commas between them, and then the `closing` word."""
        items = []
        while not self.accept(closing):
            items.append(item())
            if not self.accept(",") and self.words[self.at] != closing:
                self.unexpected(f"',' or '{closing}'")
        return items

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        self.within(self.at, limits.require, self.depth, limits.MAX_NESTING, "levels of nesting")
        yield
        self.depth -= 1

    def within(self, at: int, build: Callable[..., T], *arguments: Any) -> T:
        """Call `build`, and put the place before its complaint if it has one."""
        try:
            return build(*arguments)
        except Placed:
            raise
        except InvalidInput as error:
            self.fail(str(error), at)

    def unexpected(self, wanted: str) -> NoReturn:
        word = self.peek()
        if word.startswith("/*"):
            self.fail("this comment is never closed")
        self.fail(f"expected {wanted}, found {repr(word[:30]) if word else 'the end of the file'}")

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        found = next(islice(_TOKEN.finditer(self.text), self.at if at is None else at, None))
        place = position(self.text, found.start(1) if found[1] else len(self.text.rstrip()))
        raise Placed(f"{self.name}{': ' * bool(self.name)}{place}: {cause}") from None


class Placed(InvalidInput):
    """A complaint that already names its line and column."""
