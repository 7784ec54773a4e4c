"""The steps of a certificate for a verdict, and what its checker leaves to the engine."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.certificates.checker import Claim, Engine, Step
from zxgoi_oracle.engine.limits import USUAL_LIMITS, Limits, tried
from zxgoi_oracle.engine.pathsum import pathsum as sums
from zxgoi_oracle.engine.pathsum.angles import common_turn
from zxgoi_oracle.engine.pathsum.summation import Summation, reduced_sum, summation_of
from zxgoi_oracle.equivalence.methods.sampling import has_formulas
from zxgoi_oracle.equivalence.path_sums import A, B, PathSums, gram_pairs
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.proportion import relate
from zxgoi_oracle.equivalence.solve import solve
from zxgoi_oracle.equivalence.verdict import Verdict, Witness
from zxgoi_oracle.equivalence.wires.mismatch import have_same_wires
from zxgoi_oracle.formats.certificates import Comparison

_ROUNDS = (1 << 18, 1 << 26)  # terms of work for a sum
_TRIED = 10  # bits in a part, for the checker to try their values


def certified(q: Problem, found: Verdict, limits: Limits) -> Comparison:
    (a, b), tolerance = q.diagrams, (found.tolerance or 1e-9) if q.rounded else None
    claim = Claim(a, b, found.word, q.up_to, q.mixed, q.input, q.output, tolerance)
    if found.witness and found.witness.kind == "shape":
        return Comparison(claim, [Step("different")])
    if not found.decided:
        return Comparison(claim, [])
    if a == b:
        return Comparison(claim, [Step("equal", {"numerator": Amplitude.of(1)})])
    steps = None
    if not (a.dimensions or b.dimensions or q.rounded):
        with suppress(LimitReached):  # no limit on the evidence takes the verdict away
            steps = _different(q, found.witness, limits) if found.witness else _equal(q, limits)
    return Comparison(claim, steps or [Step("computed")])


def _different(q: Problem, witness: Witness, limits: Limits) -> list[Step] | None:
    if has_formulas(q) or not witness.entry:
        return None
    steps = [Step("set", {"values": dict(witness.values)})] * bool(witness.values)
    q, limits = q.at(witness.values), replace(limits, work=_ROUNDS[-1])
    for entry in filter(None, (witness.pivot, witness.entry)):
        where = {"input": entry.input, "output": entry.output}
        ends, turn = replace(q, input=entry.input, output=entry.output).ends, common_turn(q.pure)
        for name, diagram in zip("AB", q.pure, strict=True):
            s = reduced_sum(diagram, ends, turn, q.booleans, limits)
            steps += [Step("start", {"of": name, **where}), *_evaluated(q, s, limits)]
    return [*steps, Step("different")]


def _equal(q: Problem, limits: Limits) -> list[Step] | None:
    for work in _ROUNDS:
        if steps := tried(_by_inner_products, q, replace(limits, work=work)):
            return steps
    return None


def _by_inner_products(q: Problem, limits: Limits) -> list[Step] | None:
    block, steps, values = PathSums.of(q, q.pure, limits), list[Step](), []
    for side in (A, B):
        steps += [Step("start", {"of": "AB"[side]}), *map(_step, block.steps[side])]
    for left, right in ((A, A), (A, B), (B, B)):
        steps.append(Step("start", {"of": f"{'AB'[left]}†{'AB'[right]}"}))
        steps += _evaluated(q, block.miter(left, right, limits), limits)
        values.append(steps[-1].members["value"])
    found = relate(q, gram_pairs(*values))
    if not (found.word == "equal" and found.factor):
        return None
    moduli = (x * x.conjugate() for x in (found.factor.numerator, found.factor.denominator))
    if any(modulus.variables for modulus in moduli):
        return None
    factor = {"numerator": found.factor.numerator, "denominator": found.factor.denominator}
    return [*steps, Step("equal", factor)]


def _evaluated(q: Problem, s: sums.PathSum, limits: Limits) -> list[Step]:
    plan = Summation(s, limits, q.booleans).deepened(limits.work)
    small = all(part.size <= _TRIED for part in plan.parts)
    last = Step("value" if small else "tables", {"value": plan.number()})
    return [*map(_step, plan.sum.steps), last]


def _step(step: sums.Step) -> Step:
    if step.rule == "sum-parity":
        return Step(step.rule, {"frozen": step.frozen})
    given = {"bit": step.bit, "q": step.q, "replaced": step.replaced}
    needed = ["q"] * (step.rule != "sum-free")
    return Step(step.rule, {name: x for name, x in given.items() if x or name in needed})


def _number(diagram: Diagram) -> Amplitude:
    return summation_of(diagram, [], USUAL_LIMITS, exact=True).deepened(_ROUNDS[-1]).number()


def _verdict(c: Claim) -> str:
    where = {"mixed": c.mixed, "input": c.input, "output": c.output}
    q = Problem.of(c.a, c.b, c.up_to, tolerance=c.tolerance, **where)
    if not have_same_wires(*q.sides):
        return "different"
    found = solve(q, USUAL_LIMITS)
    if not found.decided:
        raise LimitReached(f"computed again, the comparison stays undecided: {found.reason}")
    return found.word


ENGINE = Engine(_number, _verdict)
