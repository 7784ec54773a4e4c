"""Equations between states, as goals for z3 and as cases that the machine itself can run.

z3 runs the machine on unknown bits. Where it finds an equation false, or cannot follow a rule,
the machine runs on each value of the bits in exact arithmetic. Only that gives a counterexample.
"""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

import zxgoi
from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.rules.algebra import EXACT, Algebra, Coefficient
from zxgoi.rules.mixed import MIXED
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.tokens import State
from zxgoi_checks.compare import TOLERANCE, first_difference
from zxgoi_checks.proofs.logic import Formula, InspectedBit, NotSymbolic
from zxgoi_checks.proofs.obligation import Obligation
from zxgoi_checks.proofs.scenes import NAMES, Scene
from zxgoi_checks.proofs.symbolic import SYMBOLIC, Symbolic, axioms, equal_states, number
from zxgoi_checks.search.lab import MachineFactory
from zxgoi_checks.search.property import Counterexample

MAX_CASES = 2_000  # for each obligation that z3 cannot follow

_OUR_FOLDERS = (Path(zxgoi.__file__).parent, Path(__file__).parents[1])
_HOW_TO_WRITE = (
    "Use the rule's algebra `a` for all that depends on a bit: in place of `if x == y`, multiply "
    "the summand by a.delta(x, y); write a.negate(x) for 1 - x, a.sign(x, y) for (-1)^(xy), and "
    "a.phase(alpha, x) for e^(iαx). A constant goes after the algebra's factor, as in a.one * 2."
)


@dataclass(frozen=True)
class Setting:
    """The machine to be judged, the most legs that a spider gets, and what the rules run on."""

    machine: MachineFactory
    arity: int
    algebra: Algebra = SYMBOLIC

    def on(self, diagram: Diagram, table: RuleTable) -> Machine:
        machine = self.machine(diagram, mixed=table is MIXED, algebra=self.algebra)
        if machine.table.bits != table.bits:
            raise InvalidInput(
                f"`machine` was asked for the {table.name} machine, and built the other; "
                "zxgoi_checks.Variant holds a table for each"
            )
        return machine

    def number(self, value: Amplitude, where: Formula = True) -> Coefficient:
        """The coefficient that is `value` where a condition on bits holds, and else 0."""
        if isinstance(self.algebra, Symbolic):  # a worker process has a copy of SYMBOLIC
            return number(value).where(where)
        return value if where else ZERO


class Sides(NamedTuple):
    """Two states that must be equal. `wording` says that they are not.

    In it, {0} and {1} stand for the states, and {2} and {3} for the tokens that move.
    """

    left: list[Branch]
    right: list[Branch]
    wording: str


Law = Callable[[Setting, RuleTable, Scene, Amplitude], Sides]


class Equation(NamedTuple):
    """A law on one scene, whose term has the coefficient `weight`."""

    law: Law
    table: RuleTable
    scene: Scene
    weight: Amplitude = ONE
    remark: str = ""

    def __str__(self) -> str:
        return f"{self.scene}{self.remark}"


def by_z3(name: str, setting: Setting, equations: Iterable[Equation]) -> Obligation:
    labelled = {str(equation): equation for equation in equations}
    goals, gap = {}, None
    try:
        for label, (law, table, scene, weight, _) in labelled.items():
            goals[label] = equal_states(*law(setting, table, scene, weight)[:2])
    except LimitReached:
        raise
    except Exception as error:  # if the rule fails on plain bits too, `refute` raises that error
        gap = _why_not_followed(error)

    def refute(label: str | None) -> Counterexample | None:
        if label:
            return _first_wrong(setting, _cases(labelled[label]))
        cases = (case for equation in labelled.values() for case in _cases(equation))
        return _first_wrong(setting, islice(cases, MAX_CASES))

    return Obligation(name, axioms(NAMES), goals, polynomial=True, gap=gap, refute=refute)


def by_cases(name: str, setting: Setting, equations: Iterable[Equation]) -> Obligation:
    """For a generator with no unknown, the cases are few. Then a rule may be any Python."""
    found = {str(equation): _first_wrong(setting, _cases(equation)) for equation in equations}
    goals = {label: wrong is None for label, wrong in found.items()}
    return Obligation(name, [], goals, refute=lambda label: found.get(label or ""))


def _cases(equation: Equation) -> Iterator[Equation]:
    """The equation at each value of its bits. Angles stay unknown, but other numbers do not."""
    diagram, term, movers = equation.scene
    parts = sorted(v.name for v in diagram.variables if v.name.endswith((".re", ".im")))
    if parts:  # the entries of a box get distinct small values, which a reader can follow
        diagram = diagram.substitute({name: k + 2 for k, name in enumerate(parts)})
    choices = (product(range(diagram.dimension(t.edge)), repeat=len(t.bits)) for t in term)
    for bits in product(*choices):
        tokens = {t[:2]: t._replace(bits=x) for t, x in zip(term, bits, strict=True)}
        scene = Scene(diagram, tuple(tokens.values()), tuple(tokens[t[:2]] for t in movers))
        for weight in (ONE,) if equation.weight == 1 else (ONE, Amplitude.of(3)):
            yield equation._replace(scene=scene, weight=weight)


def _first_wrong(setting: Setting, cases: Iterable[Equation]) -> Counterexample | None:
    exact = replace(setting, algebra=EXACT)
    for law, table, scene, weight, _ in cases:
        left, right, wording = law(exact, table, scene, weight)
        states = State(left), State(right)
        rounded = not all(c.exact for state in states for c in state.values())
        if first_difference(*states, TOLERANCE if rounded else None) is not None:
            start = State([(weight, scene.term)])
            explanation = wording.format(*states, *scene.movers)
            return Counterexample(scene.diagram, table is MIXED, start, explanation, ())
    return None


def _why_not_followed(error: Exception) -> str:
    """The last line of the user's own code that ran, what went wrong there, and what to write."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not any(Path(frame.filename).is_relative_to(folder) for folder in _OUR_FOLDERS)
    ]
    place = "a rule"
    if frames:
        place = f"{frames[-1].name}, in {frames[-1].filename}, line {frames[-1].lineno}"
        place += f": `{frames[-1].line}`" if frames[-1].line else ""
    if isinstance(error, InspectedBit | NotSymbolic):
        advice = _HOW_TO_WRITE if isinstance(error, InspectedBit) else ""
        return f"z3 cannot follow {place}. {error}. {advice}".rstrip()
    return f"z3 cannot follow {place}. It raises {type(error).__name__}. {_HOW_TO_WRITE}"
