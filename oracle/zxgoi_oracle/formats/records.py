"""The JSON files that conformance saves: a version at the top, and one record a line."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.loading import read_json, source_name
from zxgoi_oracle.support.files import write_text

T = TypeVar("T")


def laid_out(value: Any, spread: Collection[str], key: str | None = None) -> str:
    """Compact JSON, but each element under a key in `spread` gets its own line, for `diff`."""

    def member(name: str) -> str:
        return f"{json.dumps(name, ensure_ascii=False)}:{laid_out(value[name], spread, name)}"

    if key in spread and value:
        if isinstance(value, dict):
            return "{\n" + ",\n".join(map(member, value)) + "\n}"
        return "[\n" + ",\n".join(laid_out(element, spread) for element in value) + "\n]"
    if isinstance(value, dict) and not value.keys().isdisjoint(spread):
        return "{" + ",".join(map(member, value)) + "}"
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def write_json(path: str | os.PathLike[str], value: Any, spread: Collection[str]) -> None:
    write_text(path, laid_out(value, spread) + "\n")


def read_file(path: str | os.PathLike[str], build: Callable[[Node], T]) -> T:
    """What `build` makes of a JSON file. Its complaints get the file's name."""
    root = read_json(path)
    try:
        return build(root)
    except InvalidInput as error:
        raise InvalidInput(f"{source_name(path)}: {error}") from None


def require_version(root: Node, key: str, version: int, what: str) -> None:
    if not isinstance(root.value, dict) or key not in root.value:
        root.fail(f'this is no {what}: it has no member "{key}"')
    root.get(key).require_version(version)
