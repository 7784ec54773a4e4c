"""The auditor: run the machine, check every invariant at every step, then check the result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.errors import Interrupted, InvalidInput, LimitReached, counted, require_type
from zxgoi.linear_map import Fixed, LinearMap, fix
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi.run import MAX_STEPS, Run, Step
from zxgoi.semantics import Experiment, experiment
from zxgoi.strategies import Strategy, sweep
from zxgoi.tokens import Edge, State, require_state, term_text
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_checks.heights import is_admissible
from zxgoi_checks.invariants import MAX_PATHS, Monitor, Violation
from zxgoi_checks.matrices import matrix_at
from zxgoi_checks.moves import Move, by_run, moves_first, parse_moves
from zxgoi_checks.normal_form import expected_normal_form
from zxgoi_checks.polarities import tail
from zxgoi_checks.retracing import matrix_after

MAX_PRODUCTS = 1_000_000
# A start that is not admissible may run for ever, and shows what is wrong with it early.
MAX_UNSAFE_STEPS = 1_000


@dataclass(frozen=True)
class Check:
    """What the audit did about one invariant. `status` is holds, fails or not checked."""

    invariant: str
    status: str
    method: str


@dataclass(frozen=True)
class Audit:
    """The report. There is one run for each of `starts`, and their steps are counted in a row."""

    diagram: Diagram  # as the machine saw it: red spiders written out, start wires cut
    mixed: bool
    starts: tuple[State, ...]
    ends: tuple[State, ...]
    steps: int
    violations: tuple[Violation, ...]
    checks: tuple[Check, ...]
    result: LinearMap | None
    limit: str | None  # why the audit stopped early, if it did

    @property
    def ok(self) -> bool:
        return not self.violations and self.limit is None


def audit(
    diagram: Diagram,
    *,
    input: str | None = None,
    output: str | None = None,
    state: State | None = None,
    wire: Edge | None = None,
    moves: str = "",
    strategy: Strategy = sweep,
    mixed: bool = False,
    floating: bool = False,
    max_steps: int | None = None,
    max_paths: int = MAX_PATHS,
    max_products: int = MAX_PRODUCTS,
    machine: Callable[..., Machine] = Machine,
    on_start: Callable[[int, State], None] | None = None,
    on_step: Callable[[int, Step], None] | None = None,
) -> Audit:
    """Audit the run from fixed inputs and outputs, from a `state`, or from a `wire`.

    With none of these it starts on the first wire. The `moves`, such as "a2,a1", are made first,
    and the strategy does the rest. `machine` is called as `Machine` is, and may build another.
    `on_start` and `on_step` get the index of the run, and its start or a step.

    >>> from zxgoi import single, x
    >>> report = audit(single(x("a", "b", 1)), input="0")
    >>> report.ok, report.steps, report.result.entries
    (True, 5, {('1', '0'): 1})
    """
    require_diagrams(diagram)
    require_type(moves, str, 'the moves are text, such as "a2,a1"')
    mixed |= diagram.has_ground
    fixed = fix(diagram, input, output, mixed=mixed)
    plan: Experiment | None = None
    if state is None:
        plan = experiment(diagram, fixed, wire=wire, mixed=mixed)
    elif fixed or wire is not None:
        raise InvalidInput("a start state cannot be combined with an input, an output or a wire")
    else:
        require_state(state)
        mixed |= any(len(token.bits) == 2 for term in state for token in term)
        literal = Machine(diagram, mixed=mixed)
        literal.validate(state)
        if entering := _entering(literal.diagram, state):
            plan = experiment(diagram, entering, mixed=mixed)
    floating |= not diagram.exact or not all(c.exact for c in (state or {}).values())
    subject = machine(plan.diagram if plan else diagram, mixed=mixed, floating=floating)
    starts = plan.starts if plan else (state or State(),)
    safe = plan is not None or all(is_admissible(subject.diagram, term) for term in starts[0])
    if max_steps is None:
        max_steps = MAX_STEPS if safe else MAX_UNSAFE_STEPS

    monitor = Monitor(subject.diagram, max_paths)
    runs = zip(starts, by_run(parse_moves(moves), subject.diagram, starts), strict=True)
    ends, steps, limit = _watch(subject, runs, strategy, max_steps, monitor, on_start, on_step)
    result = None
    unchecked = "the run did not end" if limit else None if safe else "the start is not admissible"
    if unchecked is None:
        options: dict[str, Any] = {"mixed": mixed, "floating": floating}
        map_at = partial(matrix_at, max_products=max_products)
        expected: Mapping[Any, Amplitude]
        try:
            if plan:
                result = plan.read(ends, floating=floating)
                expected = matrix_after(
                    diagram,
                    plan.fixed,
                    monitor.first_fired,
                    steps,
                    **options,
                    max_products=max_products,
                ).entries
            else:
                expected = expected_normal_form(
                    subject.diagram, starts[0], map_at=map_at, **options
                )
            wrong = _mismatch(expected, result.entries if result else ends[0], floating)
        except InvalidInput as error:  # only a faulty machine ends in a state that spells no map
            wrong = str(error)
        except Interrupted:
            raise
        except LimitReached as error:
            wrong, unchecked = None, str(error)
        if wrong:
            monitor.report(Violation("matrix-semantics", wrong), steps)
    violations = tuple(sorted(monitor.violations.values(), key=lambda violation: violation.step))
    checks = _checks(monitor, max_paths, unchecked, floating)
    return Audit(subject.diagram, mixed, starts, ends, steps, violations, checks, result, limit)


def _entering(diagram: Diagram, state: State) -> Fixed | None:
    """The ends that a state fixes, if it is just a basis state entering at the boundary."""
    if list(state.values()) != [1]:
        return None
    (term,) = state
    if len({token.edge for token in term}) < len(term):
        return None
    if any(isinstance(tail(diagram, token[:2]), int) for token in term):
        return None
    return {token[:2]: token.bits for token in term}


def _watch(
    machine: Machine,
    runs: Iterable[tuple[State, list[tuple[int, Move]]]],
    strategy: Strategy,
    max_steps: int,
    monitor: Monitor,
    on_start: Callable[[int, State], None] | None,
    on_step: Callable[[int, Step], None] | None,
) -> tuple[tuple[State, ...], int, str | None]:
    ends: list[State] = []
    steps = 0
    for index, (start, moves) in enumerate(runs):
        run = Run(machine, start, strategy, max_steps - steps)
        monitor.start(start, steps)
        if on_start:
            on_start(index, start)
        try:
            for step in moves_first(run, moves):
                steps += 1
                monitor.step(step, run, steps)
                if on_step:
                    on_step(index, step)
        except Interrupted:
            raise
        except LimitReached as error:
            return (*ends, run.state), steps, str(error)
        ends.append(run.state)
    return tuple(ends), steps, None


def _mismatch(
    expected: Mapping[Any, Amplitude], actual: Mapping[Any, Amplitude], floating: bool
) -> str | None:
    key = first_difference(expected, actual, TOLERANCE if floating else None)
    if key is None:
        return None
    where = term_text(key) if isinstance(actual, State) else "⟨{}|D|{}⟩".format(*key)
    return (
        f"at {where} the machine has {actual.get(key, ZERO)} "
        f"and the matrices have {expected.get(key, ZERO)}"
    )


def _checks(
    monitor: Monitor, max_paths: int, unchecked: str | None, floating: bool
) -> tuple[Check, ...]:
    if monitor.enumeration:
        on_paths, on_cycles = (
            f"by the height certificate, and by enumeration ({counted(len(index.paths), what)})"
            for index, what in zip(monitor.enumeration, ("path", "cycle"), strict=True)
        )
    else:
        on_paths = on_cycles = (
            f"by the height certificate; not by enumeration, as there are over {max_paths:,} paths"
        )
    compared = f"to a relative tolerance of {TOLERANCE:g}" if floating else "exactly"
    methods = {
        "well-formed": on_paths,
        "cycle-balanced": on_cycles,
        "cycle-polarity": on_cycles,
        "collision-free": "edge by edge",
        "one-token-per-edge": "edge by edge",
        "single-visit": "along the history of each term",
        "matrix-semantics": f"the result, compared {compared}",
    }
    skipped = {"matrix-semantics": unchecked} if unchecked else {}
    if monitor.undecided:
        skipped["well-formed"] = f"a term is unbalanced, and there are over {max_paths:,} paths"
    return tuple(
        Check(name, "fails", method)
        if name in monitor.violations
        else Check(name, "not checked", skipped[name])
        if name in skipped
        else Check(name, "holds", method)
        for name, method in methods.items()
    )
