"""What the user is told while a map is computed."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from traceback import walk_stack
from typing import Protocol

from zxgoi.errors import counted
from zxgoi.numbers import cyclotomic
from zxgoi.numbers.polynomial import Variable
from zxgoi_oracle.cli.output import complain, progress
from zxgoi_oracle.engine.limits import Progress

_INTERVAL = 0.05  # seconds between two looks at what the run is doing
_LOOKS = 40  # of which a third must find it in exact arithmetic
_SLOW = "note: exact arithmetic is what makes this slow; --float rounds instead, and is faster"
_FIRST_REMINDER = 15  # seconds; each later one waits as long as the run has taken
_HOW_TO_STOP = "Ctrl-C stops it, and --seconds sets a limit."


class Numbers(Protocol):
    """A diagram, or a circuit whose diagram has not been built."""

    @property
    def exact(self) -> bool: ...

    @property
    def variables(self) -> frozenset[Variable]: ...


@contextmanager
def computing(title: str, diagrams: Sequence[Numbers], floating: bool) -> Iterator[Progress]:
    """Show progress: as a bar on a terminal, and in a long run as a line now and then.

    The `diagrams` may be added to the sequence later, once they have been read.
    """
    state = ["reading" if not diagrams else "starting"]

    def remind(finished: threading.Event) -> None:
        waited, wait = 0, _FIRST_REMINDER
        while not finished.wait(wait):
            waited = wait = waited + wait
            stage = "comparing" if diagrams and state[0] == "reading" else state[0]
            complain(f"note: {title} has run for {waited} s ({stage}). {_HOW_TO_STOP}")

    def report(done: int, total: int, terms: int) -> None:
        state[0] = f"step {done:,} of {total:,} in this attempt, {counted(terms, 'term')}"
        update(done, total, f"{counted(terms, 'term')}. {_HOW_TO_STOP}")

    with advising_floats(diagrams, floating), _in_background(remind), progress(title) as update:
        yield report


@contextmanager
def advising_floats(diagrams: Sequence[Numbers], floating: bool) -> Iterator[None]:
    """Advise --float if the time goes into exact numbers, and floats could replace them."""
    thread = threading.get_ident()

    def watch(finished: threading.Event) -> None:
        found = []
        while not (floating or finished.wait(_INTERVAL)):
            found.append(_is_exact_arithmetic(thread))
            if len(found) >= _LOOKS and 3 * sum(found[-_LOOKS:]) > _LOOKS:
                if diagrams and all(d.exact and not d.variables for d in diagrams):
                    complain(_SLOW)
                return

    with _in_background(watch):
        yield


@contextmanager
def _in_background(task: Callable[[threading.Event], None]) -> Iterator[None]:
    """Run a task in a thread. Its event is set when the block ends."""
    finished = threading.Event()
    threading.Thread(target=task, args=(finished,), daemon=True).start()
    try:
        yield
    finally:
        finished.set()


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
