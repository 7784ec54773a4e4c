"""Evidence from path sums: the engine's steps, for exact diagrams or for snapped ones."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import ONE
from zxgoi_checks.certificates.checker import Checker
from zxgoi_checks.certificates.claims import Claim, Step, Wrong
from zxgoi_checks.certificates.remainders import MAX_BITS
from zxgoi_oracle.engine.limits import Limits, tried
from zxgoi_oracle.engine.pathsum.angles import common_turn
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.steps import Step as EngineStep
from zxgoi_oracle.engine.pathsum.summation import Summation, reduced_sum
from zxgoi_oracle.equivalence.bounds.flow import flow_of
from zxgoi_oracle.equivalence.path_sums import A, B, PathSums, gram_pairs
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.proportion import relate
from zxgoi_oracle.equivalence.snapped import snapped
from zxgoi_oracle.equivalence.verdict import Witness


def problem_of(claim: Claim) -> Problem:
    """The question whether the claim's diagrams are in proportion."""
    where = {"mixed": claim.mixed, "input": claim.input, "output": claim.output}
    return Problem.of(claim.a, claim.b, "scalar", **where)


def flow_order(claim: Claim, diagram: Diagram) -> list[str | int]:
    """The order of measurement that bounds the norm of one side of a claim."""
    from zxgoi_checks.certificates.bounds import part_compared  # it loads NumPy

    return [vertex for vertex, _ in flow_of(part_compared(claim, diagram)).order]


def snap_step(claim: Claim, a: Diagram, b: Diagram) -> Step:
    orders = [flow_order(claim, diagram) for diagram in (claim.a, claim.b)]
    return Step("snap", {"a": a, "b": b, "orders": orders})


def snapping(claim: Claim, problem: Problem, limits: Limits) -> list[Step]:
    """The step to exact diagrams, if the claim's are not. `problem` knows how they were rounded."""
    if claim.a.exact and claim.b.exact:
        return []
    if (claim.a, claim.b, claim.mixed) != (*problem.diagrams, problem.mixed):
        where = {"mixed": claim.mixed, "input": claim.input, "output": claim.output}
        problem = problem.with_diagrams(claim.a, claim.b, **where)
    return [snap_step(claim, *snapped(problem, limits).diagrams)]


def followed(checker: Checker, steps: list[Step]) -> list[Step]:
    """Have the checker take the steps, and return them."""
    for step in steps:
        checker.take(step)
    return steps


def equal_by_sums(
    claim: Claim, problem: Problem, limits: Limits, first: list[Step], then: list[Step]
) -> list[Step] | None:
    """The `first` steps, the snapping of any rounded angles, `then` some more, and the sums."""
    checker = Checker(claim)
    steps = followed(checker, list(first))
    steps += followed(checker, [*snapping(checker.claim, problem, limits), *then])
    sums, factor = list[Step](), (ONE, ONE)
    if checker.claim.a != checker.claim.b:
        exact = problem_of(checker.claim)
        sums = _inner_products(exact, limits)
        ab, aa, bb = (step.members["value"] for step in sums if "value" in step.members)
        if not (found := relate(exact, gram_pairs(aa, ab, bb))).factor or found.word != "equal":
            return None
        factor = found.factor.numerator, found.factor.denominator
    last = Step("equal", {"numerator": factor[0], "denominator": factor[1]})
    return steps + _concluded(checker, sums, last)


def different_by_sums(
    claim: Claim, problem: Problem, limits: Limits, witness: Witness, *, entries: bool, exact: bool
) -> list[Step]:
    """By the witness's `entries`, or else by inner products on the inputs of those entries.

    Unless the values are `exact`, the checker estimates them and gives a lower bound.
    """
    checker = Checker(claim)
    steps = followed(checker, [*setting(witness)])
    if claim.tolerance is not None:
        snap = snapping(checker.claim, problem.at(witness.values), limits)
        steps += followed(checker, snap or [bounding(checker.claim)])
    if not entries:
        steps += followed(checker, [*restricting(checker.claim, witness)])
    snapped_problem = replace(problem_of(checker.claim), floating=not exact)
    if entries:
        sums = [*_entries(snapped_problem, witness, limits)]
    else:
        sums = _inner_products(snapped_problem, limits)
    if exact:
        return steps + _concluded(checker, sums, Step("different"))
    return steps + followed(checker, [*sums, Step("apart")])


def setting(witness: Witness) -> Iterator[Step]:
    if witness.values:
        yield Step("set", {"values": dict(witness.values)})


def bounding(claim: Claim) -> Step:
    return Step("flow", {"order": flow_order(claim, claim.a)})


def restricting(claim: Claim, witness: Witness) -> Iterator[Step]:
    """The step to the inputs on which the witness's entries agree."""
    if inputs := [entry.input for entry in (witness.entry, witness.pivot) if entry]:
        if inputs[0] != inputs[-1] and (claim.mixed or claim.a.dimensions):
            return
        common = "".join(x if x == y else "x" for x, y in zip(inputs[0], inputs[-1], strict=True))
        yield Step("restrict", {"input": common, "output": claim.output})


def _concluded(checker: Checker, sums: list[Step], last: Step) -> list[Step]:
    """See that the values give the verdict. To check the engine's sums is the job of `replay`."""
    for step in sums:
        if step.rule == "start":
            start = step.members
        elif step.rule in ("value", "tables"):
            checker.assume(step.members["value"], checker.name_of(**start))
    claim = checker.claim
    checker.take(last)
    return [*_without_tables(claim, sums), last]


def _without_tables(claim: Claim, sums: list[Step]) -> list[Step]:
    """The steps with `value` in place of `tables`, if the checker can evaluate what is left."""
    if all(step.rule != "tables" for step in sums):
        return sums
    steps = [
        Step("value", members) if rule == "tables" else Step(rule, members)
        for rule, members in sums
    ]
    with suppress(Wrong):  # `replay` will name the step
        return tried(followed, Checker(claim), steps) or sums
    return sums


def _entries(problem: Problem, witness: Witness, limits: Limits) -> Iterator[Step]:
    turn = common_turn(problem.pure)
    for entry in filter(None, (witness.pivot, witness.entry)):
        ends = replace(problem, input=entry.input, output=entry.output).ends
        for name, diagram in zip("AB", problem.pure, strict=True):
            yield Step("start", {"of": name, "input": entry.input, "output": entry.output})
            yield from _evaluated(
                problem, reduced_sum(diagram, ends, turn, problem.booleans, limits), limits
            )


def _inner_products(problem: Problem, limits: Limits) -> list[Step]:
    sums, steps = PathSums.of(problem, problem.pure, limits), list[Step]()
    for side in (A, B):
        steps += [Step("start", {"of": "AB"[side]}), *map(_step, sums.steps[side])]
    for left, right in ((A, B), (A, A), (B, B)):  # the hardest first, so that it fails first
        steps.append(Step("start", {"of": f"{'AB'[left]}†{'AB'[right]}"}))
        steps += _evaluated(problem, sums.miter(left, right, limits), limits)
    return steps


def _evaluated(problem: Problem, path_sum: PathSum, limits: Limits) -> list[Step]:
    plan = Summation(path_sum, limits, problem.booleans, exact=not problem.floating)
    if problem.floating:
        limits.require(plan.cost)
        return [*map(_step, plan.sum.steps), Step("estimate")]
    plan = plan.deepened(limits.work)
    small = all(part.size <= MAX_BITS for part in plan.parts)
    last = Step("value" if small else "tables", {"value": plan.number()})
    return [*map(_step, plan.sum.steps), last]


def _step(step: EngineStep) -> Step:
    if step.rule == "sum-parity":
        return Step(step.rule, {"frozen": step.frozen})
    given = {"bit": step.bit, "q": step.q, "replaced": step.replaced}
    needed = ["q"] * (step.rule != "sum-free")
    return Step(step.rule, {name: x for name, x in given.items() if x or name in needed})
