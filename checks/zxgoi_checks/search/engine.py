"""The search itself: size by size, so that the first counterexample is a smallest one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import combinations, product

from zxgoi.diagram import Diagram
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE
from zxgoi.tokens import State
from zxgoi_checks.search.lab import Conditions, Lab, MachineFactory, Undecided
from zxgoi_checks.search.properties import PROPERTIES
from zxgoi_checks.search.property import Counterexample, Failure, Outcome, Property
from zxgoi_checks.search.space import MIXED_SIZE, Sketch, in_paper, sketches, terms
from zxgoi_checks.workers import Mapper, Progress

MAX_TOKENS = 4
_SIGNS = (ONE, -ONE)


@dataclass
class Finding:
    """`cases` counts the starts that a property covers, up to its first counterexample."""

    cases: int = 0
    undecided: int = 0
    counterexample: Counterexample | None = None

    def record(self, outcome: Counterexample | Outcome) -> None:
        self.cases += outcome is not Outcome.NOT_COVERED
        self.undecided += outcome is Outcome.UNDECIDED
        if isinstance(outcome, Counterexample):
            self.counterexample = outcome

    def extend(self, later: Finding) -> None:
        self.cases += later.cases
        self.undecided += later.undecided
        self.counterexample = later.counterexample


@dataclass
class Survey:
    """Only a start state that some property covers is counted, and only its diagram."""

    findings: dict[str, Finding] = field(default_factory=dict)
    diagrams: int = 0
    start_states: int = 0


def search(
    names: Sequence[str],
    bound: int,
    *,
    shard: tuple[int, int] = (1, 1),
    machine: MachineFactory = Machine,
    mapper: Mapper = map,
    progress: Progress = lambda *_: None,
) -> Survey:
    """Ask the properties of every start whose size, with that of its diagram, is within the bound.

    The shard (i, n) takes every n-th diagram, from the i-th on.
    """
    survey = Survey({name: Finding() for name in names})
    for name, finding in survey.findings.items():
        if examples := PROPERTIES[name].examples:
            for diagram, start in examples(bound):
                if finding.counterexample is None:
                    finding.record(_ask(PROPERTIES[name], Lab(diagram, False, machine), start))
    used: set[Sketch] = set()
    for size in range(2, bound + 1):
        unsettled = tuple(
            name
            for name, finding in survey.findings.items()
            if finding.counterexample is None and not PROPERTIES[name].examples
        )
        if not unsettled:
            break
        tasks = [(s, size - part) for part in range(1, size) for s in sketches(part)]
        tasks = tasks[shard[0] - 1 :: shard[1]]
        results = mapper(partial(_survey, unsettled, machine), tasks)
        for done, (task, part) in enumerate(zip(tasks, results, strict=True), 1):
            survey.start_states += part.start_states
            used.update([task[0]] if part.start_states else [])
            for name, finding in part.findings.items():
                if survey.findings[name].counterexample is None:
                    survey.findings[name].extend(finding)
            progress(done, len(tasks), f"size {size} of {bound}, {survey.start_states:,} starts")
    survey.diagrams = len(used)
    return survey


def examine(
    name: str, diagram: Diagram, start: State, *, mixed: bool, machine: MachineFactory = Machine
) -> Counterexample | Outcome:
    """Ask one property of one start, with its hypotheses."""
    wanted, lab = PROPERTIES[name], Lab(diagram, mixed, machine)
    lab.machine.validate(start)
    if wanted.examples:
        covered = (diagram, start) in wanted.examples(0)
    else:
        conditions = _conditions(lab, start)
        covered = name in _covering((name,), mixed, in_paper(diagram), len(start), conditions)
    return _ask(wanted, lab, start) if covered else Outcome.NOT_COVERED


def starts(lab: Lab, size: int, *, sums: bool) -> Iterator[State]:
    """Every term of that size, then every t + u and t - u of two well-formed terms."""
    bits, tokens = 1 + lab.mixed, size - MIXED_SIZE * lab.mixed
    if not 0 < tokens <= MAX_TOKENS:
        return
    yield from (State.of(*term) for term in terms(lab.diagram, bits, tokens))
    for fewer in range(1, tokens // 2 + 1 if sums else 0):
        short, long = (
            [t for t in terms(lab.diagram, bits, count) if lab.conditions(t).well_formed]
            for count in (fewer, tokens - fewer)
        )
        for t, u in combinations(short, 2) if 2 * fewer == tokens else product(short, long):
            yield from (State([(ONE, t), (sign, u)]) for sign in _SIGNS)


def _survey(names: tuple[str, ...], machine: MachineFactory, task: tuple[Sketch, int]) -> Survey:
    sketch, size = task
    diagram, survey = sketch.diagram(), Survey({name: Finding() for name in names})
    plain = in_paper(diagram)
    for mixed in (True,) if diagram.has_ground else (False, True):
        relevant = [p for p in map(PROPERTIES.__getitem__, names) if _concerns(p, mixed, plain)]
        if not relevant:
            continue
        lab = Lab(diagram, mixed, machine)
        for start in starts(lab, size, sums=any(p.sums for p in relevant)):
            covered = False
            for name in _covering(names, mixed, plain, len(start), _conditions(lab, start)):
                if survey.findings[name].counterexample is None:
                    outcome = _ask(PROPERTIES[name], lab, start)
                    survey.findings[name].record(outcome)
                    covered |= outcome is not Outcome.NOT_COVERED
            survey.start_states += covered
    return survey


def _concerns(wanted: Property, mixed: bool, plain: bool) -> bool:
    return mixed in wanted.machines and (plain or wanted.extensions)


@cache
def _covering(
    names: tuple[str, ...], mixed: bool, plain: bool, summands: int, conditions: Conditions
) -> tuple[str, ...]:
    def covers(p: Property) -> bool:
        return _concerns(p, mixed, plain) and (p.sums or summands == 1) and p.given(conditions)

    return tuple(name for name in names if covers(PROPERTIES[name]))


def _conditions(lab: Lab, state: State) -> Conditions:
    return Conditions._make(map(all, zip(*map(lab.conditions, state), strict=True)))


def _ask(wanted: Property, lab: Lab, start: State) -> Counterexample | Outcome:
    try:
        outcome = wanted.check(lab, start)
    except Undecided:
        return Outcome.UNDECIDED
    if isinstance(outcome, Failure):
        return Counterexample(lab.diagram, lab.mixed, start, *outcome)
    return outcome
