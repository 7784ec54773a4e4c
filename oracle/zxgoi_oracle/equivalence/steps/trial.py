"""One call of a rewrite on one graph, and the judgement on its result."""

from __future__ import annotations

import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.equivalence.api import equiv
from zxgoi_oracle.equivalence.result import Equivalence
from zxgoi_oracle.equivalence.steps.isomorphism import differ_in_shape
from zxgoi_oracle.equivalence.verdict import UpTo
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.formats.pyzx.snapshots import is_pyzx, restore, snapshot

# It changes a PyZX graph, or returns another graph or a circuit. Any other result is ignored.
Rewrite = Callable[[Any], object]

TIMEOUT = 2.0
_COMPARISON_SECONDS = 5.0
_ROUNDING_NOISE = 1e-9


class Result(StrEnum):
    """The last four are faults."""

    KEPT = "kept"
    UNDECIDED = "undecided"
    FACTOR = "factor"  # the map is off by a non-zero factor, which `up_to` does not allow
    MAP = "map"
    MALFORMED = "malformed"
    ERROR = "error"


class Keeps(NamedTuple):
    """What a rewrite must keep, in the keywords of `equiv`."""

    up_to: UpTo = "exact"
    tolerance: float | None = None


class RewriteTimedOut(BaseException):
    """Not an Exception, so that no `except` in the rewrite takes it for one of its own."""


@dataclass(frozen=True)
class Trial:
    """`after` is None if the rewrite raised `error`, or gave a graph that cannot be read."""

    before: OpenGraph
    after: OpenGraph | None
    keeps: Keeps
    error: BaseException | None = None
    unreadable: str = ""

    @staticmethod
    def of(rewrite: Rewrite, graph: OpenGraph, keeps: Keeps, timeout: float = TIMEOUT) -> Trial:
        """Call the rewrite on a fresh PyZX graph, and give it `timeout` seconds of CPU."""
        g = restore(graph)
        try:
            with _cpu_limit(timeout):
                returned: Any = rewrite(g)
        except (Exception, RewriteTimedOut) as error:
            return Trial(graph, None, keeps, error)
        returned = returned.to_graph() if is_pyzx(returned, "Circuit") else returned
        try:
            return Trial(graph, snapshot(returned if is_pyzx(returned) else g), keeps)
        except (InvalidInput, LookupError) as error:
            return Trial(graph, None, keeps, unreadable=str(error))

    @property
    def result(self) -> Result:
        if self.error is not None:
            return Result.ERROR
        if self.after == self.before:
            return Result.KEPT
        if isinstance(verdict := self.verdict, str):
            return Result.MALFORMED
        if verdict is None or verdict.doubt:
            return Result.UNDECIDED
        return Result.KEPT if verdict.ok else Result.FACTOR if verdict.factor else Result.MAP

    @property
    def wrong(self) -> bool:
        return self.result not in (Result.KEPT, Result.UNDECIDED)

    @cached_property
    def changed(self) -> bool:
        """Whether the result is another graph, and not just a renumbered copy."""
        if self.error is not None or self.after == self.before:
            return False
        if self.after is None or len(self.after.edges) != len(self.before.edges):
            return True
        return isinstance(self._diagrams, str) or differ_in_shape(*self._diagrams)

    @cached_property
    def verdict(self) -> Equivalence | str | None:
        """The verdict of `equiv`, or why the result is malformed, or None if there is neither."""
        if isinstance(self._diagrams, str):
            return self._diagrams
        up_to, tolerance = self.keeps
        try:
            verdict = equiv(
                *self._diagrams, up_to=up_to, tolerance=tolerance, seconds=_COMPARISON_SECONDS
            )
            return None if _is_rounding_noise(verdict, *self._diagrams) else verdict
        except LimitReached:
            return None

    @cached_property
    def _diagrams(self) -> tuple[Diagram, Diagram] | str:
        before = self.before.diagram()
        try:
            return self.unreadable if self.after is None else (before, self.after.diagram())
        except InvalidInput as error:
            return str(error)

    def is_like(self, other: Trial) -> bool:
        """Whether both have the same kind of result, and the same class of exception."""
        return type(self.error) is type(other.error) and self.result is other.result

    def __str__(self) -> str:
        """The graph before and after, and what is wrong."""
        graphs = {"A, before:": self.before, "B, after:": self.after}
        lines = [f"{title}\n{_indented(str(g))}" for title, g in graphs.items() if g is not None]
        if isinstance(self.error, RewriteTimedOut):
            lines.append(f"TIME-OUT: {self.error}")
        elif self.error is not None:
            lines.append("".join(traceback.format_exception(self.error, limit=-3)).rstrip())
        else:
            lines.append(f"{'MALFORMED: ' * isinstance(self.verdict, str)}{self.verdict}")
        return "\n".join(lines)


def _indented(text: str) -> str:
    return "\n".join(f"  {line}" for line in text.splitlines())


def _is_rounding_noise(verdict: Equivalence, before: Diagram, after: Diagram) -> bool:
    """A tool that computes a factor of 0 in doubles gets some 10⁻¹⁶, which is no fault."""
    if verdict.witness is None or after.exact or before.variables or evaluate(before).entries:
        return False
    values = evaluate(after).entries.values()
    return all(not v.variables and abs(complex(v)) < _ROUNDING_NOISE for v in values)


@contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    """Interrupt the block after that much CPU time. Only the main thread on Unix can do so."""
    if not hasattr(signal, "SIGVTALRM") or threading.current_thread() != threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        raise RewriteTimedOut(f"the rewrite did not end within {seconds:g} s of CPU time")

    handler = signal.signal(signal.SIGVTALRM, interrupt)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler)
