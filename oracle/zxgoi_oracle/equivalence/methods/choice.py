"""Which methods are tried on a problem, and in which order."""

from __future__ import annotations

from collections.abc import Sequence

from zxgoi_oracle.equivalence.methods.blocks import blocks
from zxgoi_oracle.equivalence.methods.columns import columns
from zxgoi_oracle.equivalence.methods.dilation import purification, whole_maps
from zxgoi_oracle.equivalence.methods.floats import bounded_floats
from zxgoi_oracle.equivalence.methods.inner_products import inner_products
from zxgoi_oracle.equivalence.methods.listing import listing, same_diagram
from zxgoi_oracle.equivalence.methods.sampling import free_formulas, has_formulas, sampling
from zxgoi_oracle.equivalence.methods.snapping import snapping
from zxgoi_oracle.equivalence.problem import Method, Problem

_NARROW = 12  # open ends; maps with so few are listed before any path sum is built
_SHORT = 20_000  # gates


def methods_for(problem: Problem, used: Sequence[Method] = ()) -> list[Method]:
    """The methods for a problem, less the reductions that were `used` to reach the problem."""
    methods: list[Method] = [same_diagram]
    if has_formulas(problem) and free_formulas not in used:
        methods += [free_formulas, sampling]
    elif not problem.uses_path_sums:
        methods += [listing, columns, sampling]
    else:
        by_sums = [whole_maps, purification, snapping, inner_products, bounded_floats, columns]
        narrow = problem.engine == "fast" and problem.ends.count(None) <= _NARROW
        methods += [listing, *by_sums] if narrow else [*by_sums, listing]
        methods.append(sampling)
    if problem.engine == "fast" and not problem.variables:
        # A few exact entries are quickly listed, and say more than a bound.
        first = [listing] if not problem.rounded and problem.ends.count(None) <= _NARROW else []
        first += [inner_products] if _is_t_optimised(problem) else []
        methods.insert(max(map(methods.index, first), default=-1) + 1, blocks)
    if free_formulas in used:  # that reduction can only show equality, and sampling cannot
        used = [*used, sampling]
    return [method for method in methods if method not in used]


def _is_t_optimised(problem: Problem) -> bool:
    """Whether the sides are short Clifford+T circuits on the same wires.

    Their optimisers move phases far and leave few blocks, and path sums are as quick as cancelling.
    """
    a, b = problem.sides
    if not (a.circuit and b.circuit) or problem.rounded or problem.mixed or problem.variables:
        return False
    if (a.inputs, a.outputs) != (b.inputs, b.outputs) or problem.size > _SHORT:
        return False
    operations = (op for body in a.circuit.bodies | b.circuit.bodies for op in body.operations)
    return all(8 % operation.angle.constant.denominator == 0 for operation in operations)
