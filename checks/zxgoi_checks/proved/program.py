"""Compiling the extracted checker into the user's cache, and running it."""

from __future__ import annotations

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from zxgoi.errors import InvalidInput, LimitReached


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "zxgoi"


def compiled(spec: Path) -> Path:
    """The program. Its name has a digest of its sources, so other sources are compiled anew."""
    source = _source(spec / "coq" / "checker")
    digest = hashlib.sha256(source).hexdigest()[:16]
    program = cache_folder() / f"checker-{platform.machine()}-{digest}"
    if program.is_file():
        return program
    if (compiler := shutil.which("ocamlopt")) is None:
        raise InvalidInput(
            "the proved checker is compiled on first use, which needs OCaml's ocamlopt; "
            "on Debian or Ubuntu: apt install ocaml-nox; on macOS: brew install ocaml"
        )
    try:
        program.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.TemporaryDirectory(dir=program.parent) as folder:
            Path(folder, "all.ml").write_bytes(source)
            Path(folder, "all.mli").touch()
            command = [compiler, "-w", "-a", "-inline", "200", "all.mli", "all.ml", "-o", "checker"]
            done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
            if done.returncode:
                reason = " ".join(done.stderr.split())
                raise InvalidInput(f"ocamlopt could not compile the proved checker: {reason}")
            os.replace(Path(folder, "checker"), program)  # so that it appears whole or not at all
    except OSError as error:
        raise InvalidInput(
            f"cannot compile the proved checker into {program.parent}: {error.strerror}; "
            "XDG_CACHE_HOME chooses another place"
        ) from None
    return program


def _source(folder: Path) -> bytes:
    """Both files as one, so that the extracted code needs no interface file."""
    checker, main = ((folder / name).read_bytes() for name in ("checker.ml", "main.ml"))
    return b"module Checker = struct\n" + checker + b"\nend\n" + main


def run(program: Path, text: str, seconds: float | None, memory: int | None) -> str:
    """The line that the program prints for this input."""
    try:
        done = subprocess.run(
            [program],
            input=text,
            capture_output=True,
            encoding="ascii",
            errors="replace",
            timeout=seconds,
            preexec_fn=None if sys.platform == "win32" else lambda: _set_limits(memory),
        )
    except subprocess.TimeoutExpired:
        raise LimitReached(f"no result after {seconds:g} s; a larger --seconds may help") from None
    except OSError as error:
        raise InvalidInput(f"cannot run {program}: {error.strerror}") from None
    if done.returncode:
        reason = " ".join(done.stderr.split()) or f"status {done.returncode}"
        advice = "; a larger --memory may help" * ("memory" in reason.lower())
        raise LimitReached(f"the proved checker stopped without an answer ({reason}){advice}")
    return done.stdout.strip()


def _set_limits(memory: int | None) -> None:
    """Extracted code recurses along its lists, so it gets all the stack that it may have."""
    import resource

    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))
    if memory is not None and sys.platform == "linux":
        soft, most = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or memory < soft:
            resource.setrlimit(resource.RLIMIT_AS, (memory, most))
