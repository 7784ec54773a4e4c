"""How far a unitary turns the states that it is given, and the distances that follow."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

from zxgoi_oracle.equivalence.cancelling.matrices import Matrix

_RIGHT_ANGLE = math.pi / 2


class Spread(NamedTuple):
    """Of a unitary W on the states that are allowed, in radians.

    W takes every state ψ to within the angle `most` of e^(i·centre)·ψ, and it takes some state at
    least the angle `least` away from all its multiples. If all states are allowed, both angles are
    half the arc that the eigenvalues span. `whole` says so; those arcs add up in a tensor product.
    An error may make `least` negative: the arc's ends may then fall short of `centre` by so much.
    """

    centre: float = 0.0
    least: float = 0.0
    most: float = 0.0
    whole: bool = True

    def widened(self, error: float) -> Spread:
        """The spread of a unitary that is within `error` of this one."""
        angle = angle_of(error)
        return self._replace(least=self.least - angle, most=self.most + angle)

    def distances(self, up_to: str, mixed: bool) -> tuple[float, float]:
        """Bounds on the distance between W and the identity."""
        least, most = min(max(self.least, 0), _RIGHT_ANGLE), min(self.most, math.pi)
        sines = math.sin(least), math.sin(min(most, _RIGHT_ANGLE))
        if mixed:  # a free factor can take away up to half
            return sines[0] * (1 if up_to == "scalar" else 2), 2 * sines[1]
        if up_to == "scalar":
            return sines
        if up_to == "exact":
            centre = abs(math.remainder(self.centre, math.tau))
            # The far end of the arc is an eigenvalue, and it may lie beyond −1.
            far = min(centre + self.least, math.tau - centre - self.most) if self.whole else 0.0
            least, most = max(least, centre - most, far), min(centre + most, math.pi)
        return 2 * math.sin(least / 2), 2 * math.sin(most / 2)


UNKNOWN = Spread(0.0, 0.0, math.pi, whole=False)


def angle_of(chord: float) -> float:
    """The angle between two unit vectors that are so far apart."""
    return 2 * math.asin(min(chord / 2, 1))


def tensor_product(spreads: Iterable[Spread]) -> Spread:
    spreads = list(spreads)
    arcs = math.fsum(spread.least for spread in spreads if spread.whole)
    whole = all(spread.whole for spread in spreads)
    return Spread(
        math.fsum(spread.centre for spread in spreads),
        arcs if whole else max([arcs, *(spread.least for spread in spreads)]),
        math.fsum(spread.most for spread in spreads),
        whole,
    )


def of_one_wire(matrix: Matrix, *, ancilla: bool) -> Spread:
    a, b, c, d = matrix
    if ancilla:
        angle = math.atan2(abs(c), abs(a))
        return Spread(cmath.phase(a), angle, angle, whole=False).widened(1e-15)
    root = cmath.sqrt(a * d - b * c)
    cosine = ((a + d) / root).real / 2
    angle = math.atan2(math.hypot(abs(a - d) / 2, abs(b)), abs(cosine))
    return Spread(cmath.phase(root if cosine >= 0 else -root), angle, angle).widened(3e-15)
