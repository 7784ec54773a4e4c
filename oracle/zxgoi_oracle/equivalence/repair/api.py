"""What `equiv` needs of repairs. The search itself is loaded only when it runs."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.repair.findings import Diagnosis, Later, Repair
from zxgoi_oracle.formats.loading import source_name
from zxgoi_oracle.support.files import require_targets, writing

Target = str | os.PathLike[str]

_INCLUDE = re.compile(rb"""\binclude\s*["']([^"'\n\0]+)["']""")


def diagnosis_later(problem: Problem, limits: Limits) -> Later:
    """Whenever it is made, the diagnosis has the time that the comparison left over."""
    left = limits.deadline - time.monotonic()

    def work() -> Diagnosis:
        from zxgoi_oracle.equivalence.repair.diagnosis import diagnosed  # it loads NumPy

        return diagnosed(
            problem, replace(limits, deadline=time.monotonic() + left, on_progress=None)
        )

    return Later(work)


def require_repair_target(
    path: Target | None, sources: Iterable[Any], other: Target | None
) -> None:
    """Refuse to write over an input, over a file that an input includes, or over another output."""
    if path is None:
        return
    inputs = [Path(name) for source in sources if (name := source_name(source))]
    seen = set[str]()
    for file in inputs if os.path.exists(path) else ():
        with suppress(OSError):
            if file.is_file() and (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                inputs += (
                    file.parent / os.fsdecode(n) for n in _INCLUDE.findall(file.read_bytes())
                )
    require_targets(
        [None if other is None else os.fspath(other), os.fspath(path)], map(str, inputs)
    )


def write_repair(repair: Repair | None, path: Target) -> str:
    """Write the mended file if there is one. Returns a note for the user."""
    if not repair:
        return f"No repair was found, so {os.fspath(path)} is not written."
    if repair.mended is None:
        return f"B is no file, so {os.fspath(path)} is not written."
    with writing(path) as stream:
        stream.write(repair.mended)
    return f"The mended file is {os.fspath(path)}."
