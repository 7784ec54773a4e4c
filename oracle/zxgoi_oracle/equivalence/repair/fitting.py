"""Which gate of a dialect a small operator is, up to a phase."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from zxgoi_oracle.equivalence.cancelling.dense import Array
from zxgoi_oracle.equivalence.cancelling.synthesis import euler_angles
from zxgoi_oracle.equivalence.repair.operators import Operator, matrix_of, phase_between
from zxgoi_oracle.equivalence.repair.spelling import Angle, Call, Dialect
from zxgoi_oracle.formats.circuits.operations import Wires

WIDEST_GATE = 3
EULER_GATES = ("u", "u3", "U")

# In one of its angles θ, a gate is a sum of matrices times e^(ifθ) for these f.
_FREQUENCIES = np.arange(-2, 3) / 2
_SAMPLES = np.arange(5) * 2 * math.tau / 5
_GRID = np.linspace(-math.tau, math.tau, 64, endpoint=False)
_WAVES = np.exp(1j * np.outer(_GRID, _FREQUENCIES))

Angles = tuple[Angle | None, ...]  # None is the angle that is looked for


class Fitter:
    """Angles are written as simply as the `slack` allows."""

    def __init__(self, dialect: Dialect, slack: float) -> None:
        self.dialect, self.slack = dialect, slack
        self._matrices: dict[tuple[str, tuple[Angle, ...]], Array] = {}
        self._series: dict[tuple[str, Angles], Array] = {}

    def operator(self, call: Call) -> Operator:
        if (key := call[:2]) not in self._matrices:
            self._matrices[key] = matrix_of(self.dialect.body(*key), len(call.wires))
        return Operator(call.wires, self._matrices[key])

    def gates(self, target: Operator, noise: float, *, euler: bool = True) -> Iterator[Call]:
        """The gates that the target is, those that the circuit already uses first.

        With `euler`, an operator on one wire that is no other gate is a u3.
        """
        if not 0 < len(target.wires) <= WIDEST_GATE:
            return
        orders = [(wires, target.on(wires)) for wires in permutations(sorted(target.wires))]
        general: list[str] = []
        for name in self.dialect.names:
            angles, width = self.dialect.shape(name)
            if width != len(target.wires):
                continue
            general += [name] * (name in EULER_GATES)
            for wires, matrix in orders if angles < 2 else ():
                if call := self.fitted(name, (None,) * angles, wires, matrix, noise):
                    euler = False
                    yield call
                    break
        for name in general if euler else ():
            (_, first, _), (_, middle, _), (_, last, _) = euler_angles(tuple(target.matrix.flat))
            three = (middle, last - math.pi / 2, first + math.pi / 2)
            yield Call(name, tuple(map(self.angle, three)), target.wires)

    def angle(self, radians: float) -> Angle:
        angle = Angle.near(math.remainder(radians, math.tau), self.slack)
        return Angle.near(math.pi, self.slack) if angle.turns == -1 else angle

    def fitted(
        self,
        name: str,
        angles: Angles,
        wires: Wires,
        matrix: Array,
        noise: float,
        near: float = 0.0,
    ) -> Call | None:
        """The gate with that matrix, if there is one. A free angle is chosen `near` a value."""
        given = [angle for angle in angles if angle is not None]
        if len(given) == len(angles):
            call = Call(name, tuple(given), wires)
            return call if phase_between(matrix, self.operator(call).matrix, noise) else None
        series = self._series_of(name, angles, len(wires))
        if (found := _best_angle(series, matrix)) is None:
            return None
        values = [
            near + math.remainder(found - near, period) for period in (math.tau, 2 * math.tau)
        ]
        for value in values:
            own = np.exp(1j * value * _FREQUENCIES) @ series
            if phase_between(matrix, own.reshape(matrix.shape), noise):
                free = Angle.near(value, self.slack)
                return Call(name, tuple(angle or free for angle in angles), wires)
        return None

    def _series_of(self, name: str, angles: Angles, width: int) -> Array:
        if (name, angles) not in self._series:
            bodies = (self.dialect.body(name, _with(angles, float(x))) for x in _SAMPLES)
            samples = np.array([matrix_of(body, width).ravel() for body in bodies])
            self._series[name, angles] = (
                np.exp(-1j * np.outer(_FREQUENCIES, _SAMPLES)) @ samples / 5
            )
        return self._series[name, angles]


def _with(angles: Angles, free: float) -> Sequence[float]:
    return [free if angle is None else angle.radians for angle in angles]


def _best_angle(series: Array, matrix: Array) -> float | None:
    """Where the gate overlaps most with the matrix, by a grid and then Newton's method."""
    overlaps = series @ matrix.conj().ravel()
    sizes = abs(_WAVES @ overlaps)
    if sizes.max() < 0.99 * len(matrix):
        return None
    angle = float(_GRID[sizes.argmax()])
    for _ in range(6):
        terms = overlaps * np.exp(1j * angle * _FREQUENCIES)
        value, slope, bend = (terms @ (1j * _FREQUENCIES) ** order for order in range(3))
        curvature = abs(slope) ** 2 + (value.conjugate() * bend).real
        if curvature > -1e-6:  # the angle changes only the global phase
            return None
        angle -= float((value.conjugate() * slope).real / curvature)
    return angle
