"""Reading JSON so that every complaint names its path, such as `$.generators[2].phase`."""

from __future__ import annotations

import json
import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NoReturn, TypeVar

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common import limits

T = TypeVar("T")

_MISSING: Any = object()
_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?'


def parse_json(text: str) -> Any:
    """Like `json.loads`, but a repeated key is refused, as one of its values would be lost."""
    try:
        try:
            return _loads(text)
        except json.JSONDecodeError:
            # Text pasted from a page has no-break spaces and the like between its values.
            return _loads(re.sub(rf"({_STRING})|[^\S\n]", lambda found: found[1] or " ", text))
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        if text.startswith(("//", "/*", "#"), error.pos):
            cause = "it cannot hold comments"
        elif text.startswith(("]", "}"), error.pos) and text[: error.pos].rstrip().endswith(","):
            cause = "a comma stands before the closing bracket"
        raise InvalidInput(
            f"line {error.lineno}, column {error.colno}: broken JSON: {cause[0].lower()}{cause[1:]}"
        ) from None
    except RecursionError:
        raise InvalidInput(
            f"too large: the limit is {limits.MAX_NESTING} levels of nesting"
        ) from None


def _loads(text: str) -> Any:
    repeated: list[tuple[object, str]] = []

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table = dict(pairs)
        if len(table) < len(pairs):
            repeated.append((table, Counter(key for key, _ in pairs).most_common(1)[0][0]))
        return table

    def integer(digits: str) -> int:
        limits.require(len(digits), limits.MAX_DIGITS, "digits in a number")
        return int(digits)

    value = json.loads(text, object_pairs_hook=members, parse_int=integer)
    if repeated:
        holder, key = repeated[-1]
        node = next(node for node in Node(value).walk() if node.value is holder)
        node.fail(f"{json.dumps(key)} occurs twice")
    return value


@dataclass(slots=True)
class Node:
    """A JSON value and where it stands."""

    value: Any
    path: str = "$"

    def fail(self, cause: str) -> NoReturn:
        raise InvalidInput(f"{self.path}: {cause}")

    def get(self, key: str, default: Any = _MISSING) -> Node:
        """A member of an object. Without a `default` it must be there."""
        members = self._typed(dict, "an object")
        if key not in members and default is _MISSING:
            self.fail(f'"{key}" is missing')
        step = f".{key}" if key.isidentifier() else f"[{json.dumps(key)}]"
        return Node(members.get(key, default), self.path + step)

    def has(self, key: str) -> bool:
        """Whether an object has that member, and it is not null."""
        return self._typed(dict, "an object").get(key) is not None

    def optional(self, key: str, default: Any) -> Node:
        """A member of an object, for which null is the same as absence."""
        member = self.get(key, None)
        return Node(default, member.path) if member.value is None else member

    def unwrapped(self) -> Node:
        """The value itself, also where it was stored as a string of JSON."""
        node = self
        while isinstance(node.value, str):
            node = Node(node.within(parse_json, node.value), node.path)
        return node

    def walk(self) -> Iterator[Node]:
        pending = [self]
        while pending:
            yield (node := pending.pop())
            if isinstance(node.value, dict):
                pending += node.members().values()
            elif isinstance(node.value, list):
                pending += node.elements()

    def members(self) -> dict[str, Node]:
        return {key: self.get(key) for key in self._typed(dict, "an object")}

    def only(self, keys: Collection[str]) -> None:
        """Refuse other members, so that a misspelt one is not silently passed over."""
        for key in self._typed(dict, "an object"):
            if key not in keys:
                self.fail(f"unknown member {json.dumps(key)}; known are {', '.join(keys)}")

    def elements(self) -> list[Node]:
        values = self.value if type(self.value) is tuple else self._typed(list, "a list")
        return [Node(value, f"{self.path}[{k}]") for k, value in enumerate(values)]

    def text(self) -> str:
        return self._typed(str, "text")

    def integer(self) -> int:
        value = self.value
        # PyZX's `to_dict` holds enumerations, and to JSON Schema 2.0 is a whole number.
        if isinstance(value, IntEnum) or (
            type(value) is float and abs(value) < 2**53 and value % 1 == 0
        ):
            return int(value)
        return self._typed(int, "a whole number")

    def require_version(self, version: int) -> None:
        if (found := self.integer()) != version:
            self.fail(f"this release reads format version {version}, not {found}")

    def flag(self) -> bool:
        return self._typed(bool, "true or false")

    def pair(self) -> tuple[float, float]:
        numbers = self.elements()
        if len(numbers) != 2:
            self.fail("a position is two numbers")
        return numbers[0].real(), numbers[1].real()

    def real(self) -> float:
        value = self.value if type(self.value) is int else self._typed(float, "a number")
        if abs(value) > 1e300 or math.isnan(value):
            self.fail("the number is too large, or not a number")
        return float(value)

    def within(self, build: Callable[..., T], *arguments: Any) -> T:
        """Call `build`, and put this path before its complaint if it has one."""
        try:
            return build(*arguments)
        except InvalidInput as error:
            self.fail(str(error))

    def _typed(self, kind: type[T], name: str) -> T:
        if type(self.value) is not kind:
            containers: dict[type, str] = {dict: "an object", list: "a list"}
            shown = containers.get(type(self.value)) or json.dumps(self.value, default=repr)
            self.fail(f"expected {name}, found {shown if len(shown) < 40 else shown[:37] + '...'}")
        return self.value
