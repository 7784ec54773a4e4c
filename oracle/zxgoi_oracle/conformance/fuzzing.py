"""Differential fuzzing: random diagrams until an implementation disagrees, and then a small one."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.conformance.client import TIMEOUT, Client, Implementation, NoHandshake
from zxgoi_oracle.conformance.protocol import Hello
from zxgoi_oracle.conformance.runner import Case, Outcome, run_case
from zxgoi_oracle.conformance.shrinking import shrink
from zxgoi_oracle.conformance.solving import probes
from zxgoi_oracle.conformance.summaries import case_to_json
from zxgoi_oracle.formats.native import diagram_to_json

VERSION = 1
LEVELS = (1, 2, 3)

_BATCH = 40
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
            for diagram in islice(_diagrams(client.hello, seed, max_generators), max_diagrams):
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


def _diagrams(hello: Hello, seed: int, max_generators: int) -> Iterator[Diagram]:
    """Distinct diagrams, in batches. Each batch has its own size, generators and few phases.

    Few phases, because shortcuts in simplifiers hinge on phases that are equal or cancel.
    """
    from hypothesis import strategies as st

    from zxgoi_checks.strategies import diagrams, phases

    choices = random.Random(seed)
    seen: set[int] = set()
    while True:
        grounds, boxes, variables = (
            capability in hello.capabilities and choices.random() < share
            for capability, share in (("mixed", 0.25), ("boxes", 0.2), ("variables", 0.1))
        )
        bottom = choices.choice((2, 4, 4, 3, 3, 5, 6, 8))
        angle = Fraction(choices.randrange(1, 2 * bottom), bottom)
        few = st.sampled_from(
            [Phase.of(p) for p in (angle, -angle, 0, 1, angle + 1, Fraction(1, 2))]
        )
        any_phase = variables or ("exact" in hello.capabilities and choices.random() < 0.3)
        strategy = diagrams(
            max_generators=min(choices.randint(2, max(2, max_generators)), max_generators),
            max_wires=choices.choice((0, 1, 2) if grounds else (0, 0, 1, 2, 3, 4)),
            connected=choices.random() < 0.6,
            grounds=grounds,
            boxes=boxes,
            scalars=choices.random() < 0.2,
            angles=phases(symbolic=variables) if any_phase else few,
        )
        batch = _examples(strategy, choices.getrandbits(64))
        # A repeat is let through if nothing else is left, so that the caller can look at its clock.
        yield from [d for d in dict.fromkeys(batch) if hash(d) not in seen] or batch[:1]
        seen.update(map(hash, batch))


def _examples(strategy: Any, seed: int) -> list[Diagram]:
    import hypothesis

    drawn: list[Diagram] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=_BATCH,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(diagram: Diagram) -> None:
        drawn.append(diagram)

    collect()
    return drawn
