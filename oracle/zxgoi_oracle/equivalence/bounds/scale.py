"""The size of each map, and how far rounding can move the map.

Turning one spider by δ radians moves a map by at most δ·N, where N bounds the map's norm for all
angles. For an isometry N is the norm itself. After post-selection the norm can be far below N,
and then the error must be weighed against what is left.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from zxgoi.diagram import Diagram
from zxgoi.generators import x
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.evaluation import map_by
from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.equivalence.bounds.flow import Flow, flow_of
from zxgoi_oracle.equivalence.bounds.rounding import Rounding, rounding_of
from zxgoi_oracle.equivalence.problem import Problem, once_per_problem
from zxgoi_oracle.equivalence.side import Side

# The allowance for arithmetic in doubles, for each generator, as a share of N. It is 32 times
# the error of one operation. A certificate's bound does without it.
NOISE = 2.0**-48
_LEAST_GENERATORS = 16
_SMALLEST = -400  # log₂ of a share of the unit; doubles hold the square of that too
_WORK_FOR_ZERO = 1 << 16  # terms


@dataclass(frozen=True)
class Scale:
    """The facts about one map. All sizes count in the unit 2^`exponent`, so that doubles hold them.

    For a mixed map the norm is the diamond norm, and each angle counts twice.
    """

    exponent: int
    ceiling: float  # N; it is 0 only if the map is 0 for all values of its rounded numbers
    isometry: bool  # whether the norm is N
    rounding: float  # the share of its own norm by which the file's rounding can move the map
    exposed: float  # the share of N, from rounded angles that act before a post-selection
    noise: float  # how far arithmetic in doubles may move the map

    @property
    def unit(self) -> Amplitude:
        return Amplitude.sqrt2(2 * self.exponent)

    def moved(self, norm: float) -> float:
        """How far the file's rounding can move a map whose norm is at most `norm`."""
        return self.rounding * min(norm, self.ceiling) + self.exposed * self.ceiling


@once_per_problem
def scales(problem: Problem, limits: Limits) -> tuple[Scale, Scale]:
    """The scales of A and of B. They have one unit, unless λ may be any scalar."""
    flows = [_bounded(problem, side, limits) for side in problem.sides]
    sizes = [flow.log2_norm * (1 + problem.mixed) for flow in flows]
    a, b = (
        _scale(problem, side, flow, rounding, [size] if problem.up_to == "scalar" else sizes)
        for side, flow, rounding, size in zip(
            problem.sides, flows, rounding_of(problem), sizes, strict=True
        )
    )
    return a, b


def _scale(
    problem: Problem, side: Side, flow: Flow, rounding: Rounding, sizes: list[float]
) -> Scale:
    copies = 1 + problem.mixed
    exponent = round(max(filter(math.isfinite, sizes), default=0))
    size = flow.log2_norm * copies - exponent
    ceiling = 0.0 if size == -math.inf else 2 ** max(size, _SMALLEST)
    exposed = min(rounding.total, flow.exposed * rounding.coarsest)
    generators = len(side.diagram.generators) + _LEAST_GENERATORS
    return Scale(
        exponent,
        ceiling,
        isometry=flow.isometry and size >= _SMALLEST,
        rounding=rounding.total * copies,
        exposed=exposed * copies,
        noise=NOISE * generators * copies * ceiling,
    )


def _bounded(problem: Problem, side: Side, limits: Limits) -> Flow:
    """The best bound on the norm of the part that is compared, before anything is discarded."""
    if side.known == "isometry" and not problem.post_selected:
        return Flow(0.0, True, 0, [])
    if problem.mixed and problem.post_selected:
        # A ket and a bra may be fixed apart, so only the norm of the whole map is of use.
        diagram = purified(side.diagram)
        flow = flow_of(diagram)._replace(isometry=False, exposed=len(diagram.generators))
    else:
        flow = flow_of(diagram := _with_ends_fixed(problem, side.diagram))
    if flow.isometry:
        return flow
    if _is_zero_for_all_values(problem, side.diagram, limits):
        return flow._replace(log2_norm=-math.inf)
    if side.known:
        return flow._replace(log2_norm=min(flow.log2_norm, 0.0))
    if any(generator.tensor for generator in diagram.generators):
        from zxgoi_oracle.equivalence.bounds.layers import log2_norm_by_layers

        return flow._replace(log2_norm=min(flow.log2_norm, log2_norm_by_layers(diagram)))
    return flow


def _with_ends_fixed(problem: Problem, diagram: Diagram) -> Diagram:
    """The purified diagram, with a basis state on each fixed end. Each ket must be its bra."""
    kets = problem.ends[: len(diagram.inputs)], problem.ends[problem.inputs :]
    inputs, outputs = (
        {edge: bit for edge, bit in zip(edges, bits, strict=False) if bit is not None}
        for edges, bits in zip((diagram.inputs, diagram.outputs), kets, strict=True)
    )
    pure = purified(diagram)
    states = [x((), edge, bit) for edge, bit in inputs.items()]
    effects = [x(edge, (), bit) for edge, bit in outputs.items()]
    return Diagram(
        [edge for edge in pure.inputs if edge not in inputs],
        [edge for edge in pure.outputs if edge not in outputs],
        [*states, *pure.generators, *effects],
        pure.scalar * Amplitude.sqrt2(-len(states) - len(effects)),
    )


def _is_zero_for_all_values(problem: Problem, diagram: Diagram, limits: Limits) -> bool:
    """Whether a quick exact computation gives 0, with a variable for each rounded number."""
    unknowns = (Phase.variable(f"\0{k}") for k in count())
    general = diagram.map_numbers(
        lambda phase: phase if phase.exact else next(unknowns),
        lambda value: value if value.exact else Amplitude.polynomial(next(unknowns)),
    )
    if not diagram.scalar.exact:  # it is not 0, and would only make the formulas longer
        general = replace(general, scalar=Amplitude.of(1))
    modest = replace(limits, work=_WORK_FOR_ZERO)
    with suppress(OutOfWork, OutOfMemory):
        fixed = problem.fixed(general, problem.ends)
        return not map_by(
            "sums", general, fixed, modest, mixed=problem.mixed, floating=False
        ).entries
    return False
