"""What the user is told while a map is computed."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from traceback import walk_stack

from zxgoi.diagram import Diagram
from zxgoi.errors import counted
from zxgoi.numbers import cyclotomic
from zxgoi_oracle.cli.output import complain, progress
from zxgoi_oracle.engine.limits import Progress

_INTERVAL = 0.05  # seconds between two looks at what the run is doing
_LOOKS = 40  # of which a third must find it in exact arithmetic
_SLOW = "note: exact arithmetic is what makes this slow; --float rounds instead, and is faster"


@contextmanager
def computing(title: str, diagrams: Sequence[Diagram], floating: bool) -> Iterator[Progress]:
    """Shows progress on a terminal."""
    with advising_floats(diagrams, floating), progress(title) as update:
        yield lambda fired, total, terms: update(fired, total, counted(terms, "term"))


@contextmanager
def advising_floats(diagrams: Sequence[Diagram], floating: bool) -> Iterator[None]:
    """Says so if the time goes into exact numbers."""
    done = threading.Event()
    if not floating and all(d.exact and not d.variables for d in diagrams):
        threading.Thread(target=_watch, args=(threading.get_ident(), done), daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _watch(thread: int, done: threading.Event) -> None:
    found = []
    while not done.wait(_INTERVAL):
        found.append(_is_exact_arithmetic(thread))
        if len(found) >= _LOOKS and 3 * sum(found[-_LOOKS:]) > _LOOKS:
            complain(_SLOW)
            return


def _is_exact_arithmetic(thread: int) -> bool:
    """Roots of unity one by one, or arrays of integers that are long or have many parts."""
    for frame, _ in walk_stack(sys._current_frames().get(thread)):
        if frame.f_code.co_filename == cyclotomic.__file__:
            return True
        if frame.f_code.co_qualname.startswith("Integers."):
            names = frame.f_locals
            arrays = (names.get(name) for name in ("values", "left"))
            long = any(getattr(array, "dtype", None) == "object" for array in arrays)
            return long or getattr(names.get("self"), "parts", 0) > 16
    return False
