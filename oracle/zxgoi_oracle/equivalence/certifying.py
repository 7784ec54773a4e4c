"""The steps of a certificate for a verdict, and what its checker leaves to the engine."""

from __future__ import annotations

from collections.abc import Iterator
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
from zxgoi_oracle.equivalence import simpler
from zxgoi_oracle.equivalence.answers import answered
from zxgoi_oracle.equivalence.blocks import A, B, Block, gram_of
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Relation, Witness
from zxgoi_oracle.equivalence.values import has_formulas
from zxgoi_oracle.equivalence.verdicts import word
from zxgoi_oracle.formats.certificates import Comparison

_ROUNDS = (1 << 18, 1 << 26)  # terms of work for a sum
_TRIED = 10  # bits in a part, for the checker to try their values


def certified(q: Question, found: Relation, limits: Limits) -> Comparison:
    verdict = word(found)
    claim = Claim(q.a, q.b, verdict, q.up_to, q.mixed, q.input, q.output, q.tolerance)
    if found.witness and found.witness.kind == "shape":
        return Comparison(claim, [Step("different")])
    if verdict == "undecided":
        return Comparison(claim, [])
    if q.a == q.b:
        return Comparison(claim, [Step("equal", {"numerator": Amplitude.of(1)})])
    steps = None
    if not (q.a.dimensions or q.b.dimensions):
        with suppress(LimitReached):  # no limit on the evidence takes the verdict away
            steps = _different(q, found.witness, limits) if found.witness else _equal(q, limits)
    return Comparison(claim, steps or [Step("computed")])


def _different(q: Question, witness: Witness, limits: Limits) -> list[Step] | None:
    if q.tolerance is not None or has_formulas(q):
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


def _equal(q: Question, limits: Limits) -> list[Step] | None:
    for work in _ROUNDS:
        for first, other in _stronger(q, limits):
            steps = tried(_by_inner_products, other, replace(limits, work=work))
            if steps and _is_allowed(q, first, **steps[-1].members):
                return first + steps
    return None


def _stronger(q: Question, limits: Limits) -> Iterator[tuple[list[Step], Question]]:
    """Exact questions whose answer gives that of `q`, and the steps that lead to them."""
    ways = [([Step("purify")], pure) for pure in simpler.before_discarding(q, limits).questions]
    ways.append(([], q))
    for steps, other in ways.copy():
        wholes = simpler.unrestricted(other, limits).questions
        ways += (([*steps, Step("open")], whole) for whole in wholes)
    for steps, other in ways:
        if other.a.exact and other.b.exact:
            yield steps, replace(other, tolerance=None)
            continue
        for simplifier in (simpler.close_by, simpler.further_off):
            for exact in simplifier(other, limits).questions:
                yield [*steps, Step("nearby", {"a": exact.a, "b": exact.b})], exact


def _by_inner_products(q: Question, limits: Limits) -> list[Step] | None:
    block, steps, values = Block.of(q, limits), list[Step](), []
    for side in (A, B):
        steps += [Step("start", {"of": "AB"[side]}), *map(_step, block.steps[side])]
    for left, right in ((A, A), (A, B), (B, B)):
        steps.append(Step("start", {"of": f"{'AB'[left]}†{'AB'[right]}"}))
        steps += _evaluated(q, block.joined(left, right, limits), limits)
        values.append(steps[-1].members["value"])
    found = q.relate(gram_of(*values), "scalar")
    if not (found.holds and found.factor):
        return None
    factor = {"numerator": found.factor.numerator, "denominator": found.factor.denominator}
    return [*steps, Step("equal", factor)]


def _is_allowed(
    q: Question, first: list[Step], numerator: Amplitude, denominator: Amplitude
) -> bool:
    squares = top, bottom = numerator * numerator.conjugate(), denominator * denominator.conjugate()
    pair = squares if Step("purify") in first else (numerator, denominator)
    return not (top.variables or bottom.variables) and q.relate({("", ""): pair}).holds


def _evaluated(q: Question, s: sums.PathSum, limits: Limits) -> list[Step]:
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
    q = Question(c.a, c.b, c.up_to, c.mixed, c.tolerance, c.input, c.output)
    if len(c.a.inputs) != len(c.b.inputs) or len(c.a.outputs) != len(c.b.outputs):
        return "different"
    found = answered(q, USUAL_LIMITS).relation
    if found.doubt and not found.witness:
        raise LimitReached(f"computed again, the comparison stays undecided: {found.doubt}")
    return word(found)


ENGINE = Engine(_number, _verdict)
