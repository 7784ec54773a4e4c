"""The words of an OpenQASM file.

A regular expression and a recursive-descent parser read these files. A parser generator takes
longer to start than a small file takes to evaluate.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
    | (?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?
    | \$[0-9]++ | "[^"\n]*+" | '[^'\n]*+' | /\*(?s:.*)
    | ->|==|!=|&&|\|\||\*\*|\+\+|<=|>=|<<|>> | . | \Z
    )""",
    re.VERBOSE,
)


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

    def integer(self) -> int:
        word = self.words[self.at]
        if not (word.isascii() and word.isdecimal()):
            self.unexpected("a whole number")
        if len(word) > limits.MAX_DIGITS:
            self.within(self.at, limits.require, len(word), limits.MAX_DIGITS, "digits in a number")
        self.at += 1
        return int(word)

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
