"""Reading the order of the outputs off the path sum of A·B†.

If B is unitary and A = λ·P·B for a permutation P, then A·B† is λ·P. Its path sum then tends to
reduce to one equation for each wire, however the circuits were resynthesised.
"""

from __future__ import annotations

from collections.abc import Sequence

from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.pathsum.build import miter
from zxgoi_oracle.engine.pathsum.summation import only_equations_left, open_wires, reduced
from zxgoi_oracle.equivalence.path_sums import A, B, PathSums
from zxgoi_oracle.equivalence.snapped import nearly_exact_sums
from zxgoi_oracle.equivalence.wires.choices import Allowed, Choices


def by_equations(choices: Choices, inputs: Sequence[int], limits: Limits) -> tuple[Allowed, bool]:
    """The outputs that the equations allow, and whether it is proved that no other will do.

    That is proved only if the whole, exact, pure maps are compared, and B·B† is diagonal.
    """
    allowed, whole, asked = choices.allowed(), choices.whole(inputs), choices.problem
    if not (whole.inputs and all(side.on_qubits for side in whole.sides)):
        return allowed, True
    if any(side.has_ground for side in whole.sides):
        whole = whole.with_diagrams(*map(purified, whole.diagrams))
    if len(whole.sides[0].outputs) != len(whole.sides[1].outputs):
        return allowed, True
    sums, _ = nearly_exact_sums(whole, limits)
    equal, nothing_else = _equations(sums, A, limits)
    narrowed = {
        wire: others & equal[wire] if equal[wire] or nothing_else else others
        for wire, others in allowed.items()
    }
    if narrowed == allowed:
        return allowed, True
    identity = [{wire} for wire in range(len(equal))], True
    plain = not (asked.mixed or asked.input or asked.rounded)
    return narrowed, plain and _equations(sums, B, limits) == identity


def _equations(sums: PathSums, side: int, limits: Limits) -> tuple[list[set[int]], bool]:
    """For each output of that side times B†, the inputs that it equals; and whether that is all."""
    booleans, inputs = len(sums.problem.booleans), range(sums.problem.inputs)
    product = reduced(miter(sums.sums[B], sums.sums[side], booleans, inputs), limits)
    ends, _ = open_wires(product, booleans)
    theirs, ours = ends[: len(ends) // 2], ends[len(ends) // 2 :]
    equal = [{wire for wire, other in enumerate(theirs) if other == end} for end in ours]
    return equal, only_equations_left(product, booleans)
