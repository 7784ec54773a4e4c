"""Which file of one folder goes with which file of the other."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from zxgoi.errors import InvalidInput

_INCLUDED = ".inc"  # such a file holds definitions of gates for the OpenQASM files beside it


class Match(NamedTuple):
    """The files of each folder that have this name. With an `error` they cannot be compared."""

    name: str
    a: list[Path]
    b: list[Path]
    error: str | None


def matches(a: Path, b: Path) -> list[Match]:
    """A file's name is its path within the folder, less its extension. Sorted by name."""
    for folder in (a, b):
        if not folder.is_dir():
            what = "is no folder" if folder.exists() else "does not exist"
            raise InvalidInput(f"{folder} {what}; a folder is compared with another folder")
    ours, theirs = _by_name(a, b), _by_name(b, a)
    if not (ours or theirs):
        raise InvalidInput(f"{a} and {b} hold no files to compare")
    return [
        Match(name, ours[name], theirs[name], _error((a, ours[name]), (b, theirs[name])))
        for name in sorted(ours.keys() | theirs.keys())
    ]


def _by_name(folder: Path, other: Path) -> dict[str, list[Path]]:
    named = defaultdict(list)
    # One folder may lie inside the other, as `circuits/compiled` does in `circuits`.
    for file in _files(folder, frozenset({os.path.realpath(other)})):
        named[os.path.splitext(file.relative_to(folder).as_posix())[0]].append(file)
    return named


def _files(folder: Path, skipped: frozenset[str]) -> Iterator[Path]:
    """A subfolder that cannot be listed is given as a file, so that reading it fails in turn."""
    skipped |= {os.path.realpath(folder)}  # a link may lead back here
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise InvalidInput(f"cannot list {folder}: {error.strerror}") from None
    for entry in entries:
        if entry.name.startswith(".") or entry.suffix == _INCLUDED:
            continue
        if not (os.path.isdir(entry) and os.access(entry, os.R_OK)):
            yield entry
        elif os.path.realpath(entry) not in skipped:
            yield from _files(entry, skipped)


def _error(*sides: tuple[Path, list[Path]]) -> str | None:
    for folder, files in sides:
        if len(files) > 1:
            names = " and ".join(file.name for file in files)
            return f"{folder} has several files of this name: {names}"
    for (folder, files), (_, others) in zip(sides, reversed(sides), strict=True):
        if not files:
            return f"{folder} has no file to go with {others[0]}"
    return None
