"""Differential fuzzing: random diagrams until an implementation disagrees, and then a small one."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.conformance.answers.solving import probes
from zxgoi_oracle.conformance.fuzzing.shrinking import shrink
from zxgoi_oracle.conformance.protocol.client import TIMEOUT, Client, Implementation, NoHandshake
from zxgoi_oracle.conformance.protocol.messages import Hello
from zxgoi_oracle.conformance.suite.runner import Case, Outcome, run_case
from zxgoi_oracle.conformance.suite.summaries import case_to_json
from zxgoi_oracle.formats.native.diagrams import diagram_to_json

VERSION = 1
LEVELS = (1, 2, 3)

_SHRINKING_SHARE = 0.2  # of the time, which shrinking gets even after a late find


@dataclass(frozen=True)
class Fuzzing:
    """`tried` counts the diagrams on which the implementation gave an answer, or failed to."""

    hello: Hello
    arguments: str
    seed: int
    tried: int
    unsupported: int
    counterexample: Diagram | None = None
    case: Case | None = None  # what went wrong on it
    minimal: bool = False  # whether shrinking came to its end in time
    stopped: str | None = None

    @property
    def ok(self) -> bool:
        return self.tried > 0 and self.counterexample is None and self.stopped is None


def fuzz(
    implementation: Implementation = "reference",
    *,
    seed: int = 0,
    seconds: float = 60.0,
    max_diagrams: int | None = None,
    max_generators: int = 8,
    levels: Collection[int] = (),
    timeout: float = TIMEOUT,
    on_progress: Callable[[int, str], None] | None = None,
) -> Fuzzing:
    """Compare maps, steps and normal forms, as far as the implementation declares them.

    The seed fixes the diagrams and their order, and the time only how far the search gets.
    """
    from zxgoi_oracle.conformance.fuzzing.sampling import sample  # Hypothesis is slow to load

    if not seconds > 0:
        raise InvalidInput(f"the time is a positive number of seconds, not {seconds}")
    tried = unsupported = 0
    found: tuple[Diagram, Case] | None = None
    minimal, stopped = False, None
    with Client(implementation, timeout) as client:
        try:
            client.connect()
            wanted = [k for k in LEVELS if k in client.hello.levels and k in (levels or LEVELS)]
            if not wanted:
                raise InvalidInput(f"{client.hello.name} declares no level that is to be fuzzed")
            deadline = time.monotonic() + seconds
            diagrams = sample(client.hello.capabilities, seed, max_generators)
            for diagram in islice(diagrams, max_diagrams):
                case = examine(client, diagram, wanted)
                tried += case is not None
                unsupported += case is None
                if on_progress:
                    on_progress(tried, f"{tried:,} diagrams agree")
                if case and case.wrong:
                    found = diagram, case
                    break
                if time.monotonic() > deadline:
                    break
            if found:
                if on_progress:
                    on_progress(tried, "shrinking a disagreement")
                deadline = max(deadline, time.monotonic() + _SHRINKING_SHARE * seconds)
                diagram, case, minimal = smallest_like(client, *found, deadline)
                found = diagram, case
        except NoHandshake as error:
            stopped = str(error)
    result = Fuzzing(client.hello, client.arguments, seed, tried, unsupported, stopped=stopped)
    return (
        replace(result, counterexample=found[0], case=found[1], minimal=minimal)
        if found
        else result
    )


def examine(
    client: Client, diagram: Diagram, levels: Collection[int], *, confirm: bool = False
) -> Case | None:
    """The first case on the diagram that fails, or else one that passes, if any is supported."""
    passed = None
    try:
        for vector in (v for level in levels for v in probes(diagram, level, confirm=confirm)):
            case = run_case(client, vector)
            if case.wrong:
                return case
            passed = case if case.outcome is Outcome.PASSED else passed
    except LimitReached:  # too large for zxgoi, which is nobody's fault
        pass
    return passed


def smallest_like(
    client: Client, diagram: Diagram, case: Case, deadline: float
) -> tuple[Diagram, Case, bool]:
    """Shrink a failure to one of its kind, so that a wrong value does not turn into a crash.

    Also says whether that was finished before the deadline.
    """
    level, in_time = case.vector.level, True

    def still_fails(candidate: Diagram) -> bool:
        nonlocal case, in_time
        if not (in_time := in_time and time.monotonic() < deadline):
            return False
        other = examine(client, candidate, [level])
        if other is None or not other.wrong or kind_of(other) != kind_of(case):
            return False
        case = other
        return True

    smallest = shrink(diagram, still_fails)
    list(probes(smallest, level))  # raises Disagreement unless the reference has the same value
    return smallest, case, in_time


def kind_of(case: Case) -> str:
    """A wrong value, an error of some class, a refusal, a time-out, or no answer."""
    assert case.reply is not None
    answer = case.reply.answer
    if answer is None:
        return "time-out" if case.reply.timed_out else "no answer"
    if "error" in answer:
        name, colon, _ = str(answer["error"]).partition(":")
        return name if colon and name.isidentifier() else "error"
    return "refusal" if "refused" in answer else "wrong value"


def fuzzing_to_json(result: Fuzzing) -> dict[str, Any]:
    """What `zxgoi fuzz --json` prints."""
    document = {
        "version": VERSION,
        "ok": result.ok,
        "tried": result.tried,
        "unsupported": result.unsupported,
        "seed": result.seed,
        "stopped": result.stopped,
        "implementation": {**result.hello.to_json(), "command": result.arguments},
    }
    if result.counterexample is None or result.case is None:
        return document
    return document | {
        "counterexample": diagram_to_json(result.counterexample),
        "minimal": result.minimal,
        "case": case_to_json(result.case),
    }
