"""Differential fuzzing: random diagrams until an implementation disagrees, and then a small one."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice, repeat
from typing import Any, Unpack

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi_oracle.conformance.answers.probing import DRAWN, probes
from zxgoi_oracle.conformance.fuzzing.rewrites import examine_rewrite, fixed_sources, shrunk_source
from zxgoi_oracle.conformance.fuzzing.shrinking import shrink
from zxgoi_oracle.conformance.protocol.client import TIMEOUT, Client, Implementation, NoHandshake
from zxgoi_oracle.conformance.protocol.filters import Filter
from zxgoi_oracle.conformance.protocol.messages import LEVELS, REWRITES, Hello
from zxgoi_oracle.conformance.rewriting import sources
from zxgoi_oracle.conformance.rewriting.sources import Source
from zxgoi_oracle.conformance.rewriting.subject import Rewriter, client_for, meet
from zxgoi_oracle.conformance.suite.runner import Case, Outcome, run_case
from zxgoi_oracle.conformance.suite.summaries import case_to_json
from zxgoi_oracle.conformance.suite.vectors import Vector
from zxgoi_oracle.formats.native.diagrams import diagram_to_json

VERSION = 1

_FROM_A_WIRE = 6  # steps on one diagram, and runs
_DRAWN = {1: 0, 2: 2, 3: 1, 4: 4, 5: 4}  # by level: the cheap questions are asked more often
_SHRINKING_SHARE = 0.2  # of the time, which shrinking gets even after a late find
_REWRITE_SHRINKING_SHARE = 1.0  # a circuit is larger, and each try may start a program
_NO_VECTOR = Vector("", 1, (), (), "", {}, {})


@dataclass(frozen=True)
class Fuzzing:
    """`tried` counts the diagrams on which the implementation gave an answer, or failed to.

    Rewrites that zxgoi could not compare are not among them, but are counted as `undecided`.
    """

    hello: Hello
    arguments: str
    seed: int
    tried: int
    unsupported: int
    counterexample: Diagram | None = None
    case: Case | None = None  # what went wrong on it
    minimal: bool = False  # whether shrinking came to its end in time
    stopped: str | None = None
    undecided: int = 0
    rewrites: int = 0  # of `tried`, the sources that were sent to a rewriter
    changed: int = 0  # of those, the ones that came back as another diagram
    min_changed: int = 0
    skip_reasons: Mapping[str, int] = field(default_factory=dict, hash=False)  # for `unsupported`

    @property
    def ok(self) -> bool:
        is_enough = self.tried > 0 and self.changed >= self.min_changed
        return is_enough and self.counterexample is None and self.stopped is None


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
    max_qubits: int = sources.MAX_QUBITS,
    names: Collection[str] = (),
    min_changed: int = 0,
    **rewriter: Unpack[Rewriter],
) -> Fuzzing:
    """Compare the answers at every level that the implementation declares.

    The seed fixes the diagrams and their order, and the time only how far the search gets.
    With `filter="qasm"` and `up_to="phase"`, the command is an ordinary optimiser. With `names`, a
    rewriter gets those cases of `conform` in place of random ones, so that one can be shrunk.
    The run fails unless a rewriter changes at least `min_changed` sources.
    """
    if not seconds > 0:
        raise InvalidInput(f"the time is a positive number of seconds, not {seconds}")
    if max_qubits < 1:
        raise InvalidInput(f"a circuit has at least one qubit, not {max_qubits}")
    tried = undecided = rewrites = changed = 0
    skips = Counter[str]()
    found: tuple[Source, Case] | None = None
    minimal, stopped = False, None
    with client_for(implementation, timeout, rewriter) as client:
        try:
            meet(client, rewriter)
            trials = _trials(client.hello, levels, seed, max_generators, max_qubits)
            if names:
                trials = zip(fixed_sources(client.hello, names), repeat([REWRITES]))
            deadline = time.monotonic() + seconds
            for diagram, wanted in islice(trials, max_diagrams):
                case = examine(client, diagram, wanted)
                tried += case.judged
                undecided += case.outcome is Outcome.UNDECIDED
                rewrites += case.judged and REWRITES in wanted
                changed += case.judged and case.changed
                if case.outcome is Outcome.SKIPPED:
                    skips[case.message] += 1
                if on_progress:
                    on_progress(tried, f"{tried:,} diagrams agree")
                if case.wrong:
                    found = diagram, case
                    break
                if time.monotonic() > deadline:
                    break
            if found:
                if on_progress:
                    on_progress(tried, "shrinking a disagreement")
                share = _REWRITE_SHRINKING_SHARE if REWRITES in wanted else _SHRINKING_SHARE
                deadline = max(deadline, time.monotonic() + share * seconds)
                diagram, case, minimal = smallest_like(client, *found, deadline)
                found = diagram, case
                if isinstance(client, Filter) and not client.has_answered and not case.timed_out:
                    stopped = f"the command failed on every source, however small: {case.message}"
                    found, minimal = None, False
        except NoHandshake as error:
            stopped = str(error)
    result = Fuzzing(client.hello, client.arguments, seed, tried, skips.total())
    if found:
        result = replace(result, counterexample=sources.diagram_of(found[0]), case=found[1])
    result = replace(result, rewrites=rewrites, changed=changed, min_changed=min_changed)
    result = replace(result, skip_reasons=dict(skips.most_common()))
    return replace(result, minimal=minimal, stopped=stopped, undecided=undecided)


def _trials(
    hello: Hello, levels: Collection[int], seed: int, max_generators: int, max_qubits: int
) -> Iterator[tuple[Source, Collection[int]]]:
    """What to try, with the levels to try it at. Diagrams and rewrites take turns."""
    streams: list[Iterator[tuple[Source, Collection[int]]]] = []
    if wanted := [k for k in LEVELS if k in hello.levels and k in (levels or LEVELS)]:
        from zxgoi_oracle.conformance.fuzzing.sampling import sample  # Hypothesis is slow to load

        is_machine = not {2, 3}.isdisjoint(hello.levels)
        diagrams = sample(hello.capabilities, seed, max_generators, wide=is_machine)
        streams.append(zip(diagrams, repeat(wanted)))
    if hello.rewrites and (REWRITES in levels or not levels):
        streams.append(zip(sources.sample(hello.rewrites, seed, max_qubits), repeat([REWRITES])))
    if not streams:
        raise InvalidInput(f"{hello.name} declares no level that is to be fuzzed")
    return chain.from_iterable(zip(*streams, strict=False))


def examine(
    client: Client,
    diagram: Source,
    levels: Collection[int],
    *,
    confirm: bool = False,
    drawn: int | None = None,
) -> Case:
    """Return the first case on the diagram that fails, or else one that passes, or else a skip."""
    if REWRITES in levels:
        return examine_rewrite(client, diagram)
    assert isinstance(diagram, Diagram)
    best = Case(_NO_VECTOR, Outcome.SKIPPED, "zxgoi has no question on it, or it is too large")
    try:
        asked = partial(probes, diagram, confirm=confirm, most=_FROM_A_WIRE)
        for vector in (v for k in levels for v in asked(k, drawn=drawn or _DRAWN[k])):
            case = run_case(client, vector)
            if case.wrong:
                return case
            best = best if best.outcome is Outcome.PASSED else case
    except LimitReached:  # too large for zxgoi, which is nobody's fault
        pass
    return best


def smallest_like(
    client: Client, diagram: Source, case: Case, deadline: float
) -> tuple[Source, Case, bool]:
    """Shrink a failure to one of its kind, so that a wrong value does not turn into a crash.

    Also says whether that was finished before the deadline.
    """
    level, in_time = case.vector.level, True
    # Another diagram draws other states, so it takes more of them to meet the fault again.
    drawn = DRAWN if "/drawn/" in case.vector.name else None

    def still_fails(candidate: Source) -> bool:
        nonlocal case, in_time
        if not (in_time := in_time and time.monotonic() < deadline):
            return False
        other = examine(client, candidate, [level], drawn=drawn)
        if not other.wrong or kind_of(other) != kind_of(case):
            return False
        case = other
        return True

    if level == REWRITES and client.hello.rewrites:
        return shrunk_source(diagram, client.hello.rewrites, still_fails), case, in_time
    assert isinstance(diagram, Diagram)
    smallest = shrink(diagram, still_fails)
    list(probes(smallest, level, only=case.vector.name))  # raises Disagreement if we are in doubt
    return smallest, case, in_time


def kind_of(case: Case) -> str:
    """A wrong value, an error of some class, a refusal, a time-out, or no answer."""
    assert case.reply is not None
    answer = case.reply.answer
    if answer is None:
        return "time-out" if case.timed_out else "no answer"
    if "error" in answer:
        name, colon, _ = str(answer["error"]).partition(":")
        return name if colon and name.isidentifier() else "error"
    if case.vector.level == REWRITES:
        return case.message.partition(":")[0]
    return "refusal" if "refused" in answer else "wrong value"


def fuzzing_to_json(result: Fuzzing) -> dict[str, Any]:
    """What `zxgoi fuzz --json` prints."""
    document: dict[str, Any] = {
        "version": VERSION,
        "ok": result.ok,
        "tried": result.tried,
        "unsupported": result.unsupported,
        "undecided": result.undecided,
        "rewrites": result.rewrites,
        "changed": result.changed if result.rewrites else None,
        "min_changed": result.min_changed,
        "skip_reasons": dict(result.skip_reasons),
        "seed": result.seed,
        "stopped": result.stopped,
        "implementation": {**result.hello.to_json(), "command": result.arguments},
    }
    if result.counterexample is None or result.case is None:
        return document
    case = case_to_json(result.case)
    document |= {side: case[side] for side in ("source", "result") if side in case}
    return document | {
        "counterexample": diagram_to_json(result.counterexample),
        "minimal": result.minimal,
        "case": case,
    }
