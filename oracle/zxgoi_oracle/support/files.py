"""Where the specification lies, and how files are written."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from zxgoi.errors import InvalidInput


def spec_folder() -> Path:
    """`spec/`: inside the package in a wheel, and at the top of a checkout."""
    package = Path(__file__).parents[1]
    return package / "spec" if (package / "spec").is_dir() else package.parents[1] / "spec"


def require_targets(targets: Iterable[str | None], sources: Iterable[str | None] = ()) -> None:
    """Asked before a long run: each file can be written, and takes the place of no other."""
    taken = {os.path.realpath(source) for source in sources if source}
    for target in (target for target in targets if target is not None):
        if not target or not os.path.isdir(os.path.dirname(path := os.path.realpath(target))):
            raise InvalidInput(f"cannot write {target or repr(target)}: no such folder")
        if path in taken:
            raise InvalidInput(f"{target} is named twice, and would be overwritten")
        taken.add(path)


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file that appears whole or not at all. Until then an older one stays as it is."""
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe has no rename
            with open(path, "wb") as stream:
                yield stream
        else:
            yield from _replacing(Path(path).resolve())
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InvalidInput(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def make_folder(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InvalidInput(f"cannot make the folder {os.fspath(path)}: {error.strerror}") from None
    return Path(path)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with writing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def _replacing(target: Path) -> Iterator[BinaryIO]:
    handle, draft = tempfile.mkstemp(dir=target.parent, prefix=".zxgoi-")
    try:
        with open(handle, "wb") as stream:
            yield stream
        umask = os.umask(0o077)
        os.umask(umask)
        os.chmod(draft, target.stat().st_mode if target.exists() else 0o666 & ~umask)
        os.replace(draft, target)
    finally:
        Path(draft).unlink(missing_ok=True)
