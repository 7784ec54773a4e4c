"""Reading JSON so that every complaint names its path, such as `$.generators[2].phase`."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

from zxgoi.errors import InvalidInput

T = TypeVar("T")

_MISSING: Any = object()


@dataclass(frozen=True)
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

    def members(self) -> dict[str, Node]:
        return {key: self.get(key) for key in self._typed(dict, "an object")}

    def only(self, keys: Collection[str]) -> None:
        """Refuse other members, so that a misspelt one is not silently passed over."""
        for key in self._typed(dict, "an object"):
            if key not in keys:
                self.fail(f"unknown member {json.dumps(key)}; known are {', '.join(keys)}")

    def elements(self) -> list[Node]:
        return [Node(v, f"{self.path}[{k}]") for k, v in enumerate(self._typed(list, "a list"))]

    def text(self) -> str:
        return self._typed(str, "text")

    def integer(self) -> int:
        return self._typed(int, "a whole number")

    def flag(self) -> bool:
        return self._typed(bool, "true or false")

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
            shown = json.dumps(self.value, default=repr)
            self.fail(f"expected {name}, found {shown if len(shown) < 40 else shown[:37] + '...'}")
        return self.value
