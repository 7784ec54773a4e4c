"""How much a computation may take."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from zxgoi.errors import InvalidInput, LimitReached

DEFAULT_MEMORY = 4 << 30

# Called with the generators fired or bits summed, their total, and the number of terms.
Progress = Callable[[int, int, int], None]

_Result = TypeVar("_Result")

_ALARM_AGAIN = 0.25  # seconds, in case the first is caught on its way out
_LONGEST_ALARM = 1e8  # seconds; the system's timer holds little more


class OutOfTime(LimitReached):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"no result after {seconds:g} s; a larger --seconds may help")


class OutOfMemory(LimitReached):
    def __init__(self, what: str, needed: int, limit: int) -> None:
        super().__init__(
            f"{what} needs about {_bytes_text(needed)}; the limit is {_bytes_text(limit)}. "
            "Fixing --input or --output, or a larger --memory, would help"
        )


class OutOfWork(LimitReached):
    """An attempt has had its share. Users never see this, as the last attempt has no bound."""


@dataclass(frozen=True)
class Limits:
    """`work` bounds the terms that an attempt may handle, where there are other ways to try."""

    memory: int = DEFAULT_MEMORY
    seconds: float = math.inf
    deadline: float = math.inf
    on_progress: Progress | None = None
    work: float = math.inf

    @staticmethod
    def of(memory: int, seconds: float | None, on_progress: Progress | None = None) -> Limits:
        """The time counts from now."""
        if seconds is not None and not seconds > 0:
            raise InvalidInput(f"--seconds takes a number above 0, not {seconds:g}")
        allowed = seconds or math.inf
        return Limits(memory, allowed, time.monotonic() + allowed, on_progress)

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """The fast engine looks at the clock itself. Where it can, an alarm stops other work."""
        self.check()
        if (
            self.seconds > _LONGEST_ALARM
            or not hasattr(signal, "setitimer")
            or threading.current_thread() is not threading.main_thread()
            or signal.getitimer(signal.ITIMER_REAL)[0]
        ):
            yield
            return
        handler = signal.signal(signal.SIGALRM, lambda *_: self.check())
        left = max(self.deadline - time.monotonic(), 1e-3)
        signal.setitimer(signal.ITIMER_REAL, left, _ALARM_AGAIN)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)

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
    """None if it reached a limit that another way may keep."""
    try:
        return function(*arguments)
    except OutOfTime:
        raise
    except LimitReached:
        return None


def _bytes_text(count: int) -> str:
    for unit, name in ((1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")):
        if unit <= count < 1 << 60:
            return f"{count / unit:,.1f} {name}"
    return f"{count} bytes" if count < 1 << 60 else f"2^{count.bit_length() - 1} bytes"
