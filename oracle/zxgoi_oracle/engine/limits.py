"""How much a computation may take."""

from __future__ import annotations

import math
import mmap
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from zxgoi.errors import Interrupted as Interrupted, InvalidInput, LimitReached
from zxgoi_oracle.support.watching import watched

DEFAULT_MEMORY = 4 << 30

# Called with the generators fired or bits summed, their total, and the number of terms.
Progress = Callable[[int, int, int], None]

_Result = TypeVar("_Result")

_TICK = 0.05  # seconds between two looks at the clock and the memory
_GRACE = 0.5  # seconds, in which the interrupted code may hand over what it has found
_LEAST_WATCHED = 100 << 20  # bytes; loading NumPy and the parsers may take that much


class OutOfTime(Interrupted):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"no result after {seconds:g} s; a larger --seconds may help")


class MemoryExhausted(Interrupted):
    def __init__(self, limit: int) -> None:
        super().__init__(f"no result within {_bytes_text(limit)}; a larger --memory may help")


class OutOfMemory(LimitReached):
    """One table or array would be too large. It has not been made."""

    def __init__(self, what: str, needed: int, limit: int) -> None:
        super().__init__(
            f"{what} needs about {_bytes_text(needed)}; the limit is {_bytes_text(limit)}. "
            "Fixing --input or --output, or a larger --memory, would help"
        )


class OutOfWork(LimitReached):
    """An attempt has had its share. Users never see this, as the last attempt has no bound."""


@dataclass(frozen=True)
class Limits:
    """The time and memory that a computation may take.

    `work` is a method's budget in one round of the portfolio: the number of terms it may handle.
    """

    memory: int = DEFAULT_MEMORY
    seconds: float = math.inf
    deadline: float = math.inf
    on_progress: Progress | None = None
    work: float = math.inf

    @staticmethod
    def of(memory: int, seconds: float | None, on_progress: Progress | None = None) -> Limits:
        """Limits whose time counts from now."""
        if seconds is not None and not seconds > 0:
            raise InvalidInput(f"--seconds takes a number above 0, not {seconds:g}")
        allowed = seconds or math.inf
        return Limits(memory, allowed, time.monotonic() + allowed, on_progress)

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Stop any code in the block that runs past the deadline, or takes too much memory.

        The engine looks at the clock and estimates its tables itself. Other code, such as a
        parser, is stopped by a timer, or at its checkpoints where there can be no timer.
        """
        self.check()
        if self.seconds == math.inf and self.memory == DEFAULT_MEMORY:
            yield
            return
        start, allowed = _resident_bytes(), max(self.memory, _LEAST_WATCHED)

        def check() -> None:
            self.check()
            if _resident_bytes() - start > allowed:
                raise MemoryExhausted(self.memory)

        with watched(check), _called_regularly(check):
            yield

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime(self.seconds)

    def require(self, terms: float, kept: int = 0) -> None:
        """Symbolic numbers are slow, so four `kept` bytes of them count as a term."""
        if terms + kept // 4 > self.work:
            raise OutOfWork

    def report(self, done: int, total: int, terms: int) -> None:
        self.check()
        if self.on_progress:
            self.on_progress(done, total, terms)


USUAL_LIMITS = Limits()


def tried(function: Callable[..., _Result], *arguments: Any) -> _Result | None:
    """Call the function. Return None if it reaches a limit that another method may keep."""
    try:
        return function(*arguments)
    except Interrupted:
        raise
    except LimitReached:
        return None


@contextmanager
def _called_regularly(check: Callable[[], None]) -> Iterator[None]:
    """Call `check` from the system's timer, unless the timer is in use or out of reach."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
        or any(signal.getitimer(signal.ITIMER_REAL))
    ):
        yield
        return

    def on_timer(*_: object) -> None:
        try:
            check()
        except Interrupted:
            signal.setitimer(signal.ITIMER_REAL, _GRACE, _TICK)
            raise

    handler = signal.signal(signal.SIGALRM, on_timer)
    try:
        signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


def _resident_bytes() -> int:
    """The memory that the process holds: now on Linux, at its peak on macOS, and else 0."""
    try:
        with open("/proc/self/statm", "rb") as sizes:
            return int(sizes.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        if sys.platform != "darwin":
            return 0
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _bytes_text(count: int) -> str:
    for unit, name in ((1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")):
        if unit <= count < 1 << 60:
            return f"{count / unit:,.1f} {name}"
    return f"{count} bytes" if count < 1 << 60 else f"2^{count.bit_length() - 1} bytes"
