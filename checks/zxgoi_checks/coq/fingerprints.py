"""Digests of source text that see its code, and not its comments or its layout."""

from __future__ import annotations

import ast
import hashlib
import json
import re
from pathlib import Path

import zxgoi

# These hold no part of a run: they read and write text, list names, or build boxes.
_APART = (
    "__init__.py",
    "display.py",
    "errors.py",
    "notation.py",
    "numbers/printing.py",
    "qudits.py",
)


def reference_sources() -> dict[str, str]:
    """The installed reference's files that decide what a run does, by their paths."""
    folder = Path(zxgoi.__file__).parent
    paths = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.py"))
    return {path: (folder / path).read_text("utf-8") for path in paths if path not in _APART}


def of_python(text: str) -> str:
    return _digest(json.dumps(_plain(ast.parse(text))))


def of_coq(text: str) -> str:
    """For OCaml too: in both, comments nest, and none starts or ends within a string."""
    kept, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        depth += piece == "(*"
        kept.append(" " if depth else piece)
        depth -= piece == "*)" and depth > 0
    return _digest(" ".join("".join(kept).split()))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def _plain(node: object) -> object:
    """`ast.dump` will not do: Python's versions differ in empty fields and in f-strings."""
    match node:
        case ast.JoinedStr(values):
            parts = ([*str(v.value)] if isinstance(v, ast.Constant) else [v] for v in values)
            return ["f", *(_plain(item) for part in parts for item in part)]
        case ast.AST():
            fields = ((name, _plain(value)) for name, value in ast.iter_fields(node))
            return [type(node).__name__, {k: v for k, v in sorted(fields) if v not in ("None", [])}]
        case list():
            return [_plain(member) for member in node if not _is_docstring(member)]
    return ascii(node)


def _is_docstring(node: object) -> bool:
    match node:
        case ast.Expr(ast.Constant(str())):
            return True
    return False
