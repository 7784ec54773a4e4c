"""Unitary gates as data, so that each is worked out once however often it is used."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.decimals import NO_SLOPES, Slopes, summed

Wire = int
Wires = tuple[Wire, ...]
Primitive = Literal["phase", "x_phase", "hadamard", "swap"]

ZERO, HALF, PI = Phase(), Phase.of(Fraction(1, 2)), Phase.of(1)


class Operation(NamedTuple):
    """The controls come first among the `wires`, and the target, or a swap's two, last.

    A `phase` is e^(iπ·angle) where all its wires are 1, and an `x_phase` is H · phase · H.
    """

    kind: Primitive
    angle: Phase
    wires: Wires
    free: bool = False  # a change of basis that is undone again, which needs no control


class Use(NamedTuple):
    """A gate on some wires. The first of them are controls, which ask for these `bits`."""

    body: Body
    wires: Wires
    bits: tuple[bool, ...] = ()
    times: int = 1

    @property
    def cost(self) -> int:
        return self.body.cost * (1 + len(self.bits)) * self.times + len(self.wires) // 16


class Body:
    """A gate with its angles, on the wires 0, 1, …: either operations, or uses of other gates."""

    def __init__(
        self,
        operations: Sequence[Operation] = (),
        uses: Sequence[Use] = (),
        rounding: float = 0.0,
        slopes: Slopes = NO_SLOPES,
    ) -> None:
        self.operations, self.uses = operations, uses
        self.rounding: float = rounding  # as in `Document`
        self.slopes = slopes  # the rounding of its variables' coefficients
        self.cost: int = 1  # the gates that it expands to, known before any is built
        self.idle: bool = not operations
        for use in uses:
            self.cost = min(self.cost + use.cost, limits.MAX_GATES + 1)
            self.rounding += use.body.rounding * use.times
            self.idle &= use.body.idle
            if use.body.slopes:
                self.slopes = summed((self.slopes, 1), (use.body.slopes, use.times))

    @cached_property
    def exact(self) -> bool:
        """Whether no angle was rounded."""
        own = all(operation.angle.exact for operation in self.operations)
        return own and all(use.body.exact for use in self.uses)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        own = (operation.angle.variables for operation in self.operations)
        return frozenset[Variable]().union(*own, *(use.body.variables for use in self.uses))

    @cached_property
    def inverse(self) -> Body:
        operations = [op._replace(angle=reduced(-op.angle)) for op in reversed(self.operations)]
        uses = [use._replace(body=use.body.inverse) for use in reversed(self.uses)]
        return Body(uses=uses) if uses else Body(operations, (), self.rounding, self.slopes)


def of_double(half_turns: float) -> Phase:
    """Return a rounded angle."""
    terms = (((), Fraction(*half_turns.as_integer_ratio())),) if half_turns else ()
    return Phase(terms, False)


def reduced(angle: Phase) -> Phase:
    """An exact π is always the one object `PI`."""
    top, bottom = angle.constant.as_integer_ratio()
    if (
        not angle.exact
        and abs(top) <= bottom
        and (top / bottom).as_integer_ratio() == (top, bottom)
    ):
        return angle  # the usual case, and much quicker to see than to work out
    angle = angle.reduced()
    return PI if angle.exact and angle == PI else angle


def swaps(sources: Sequence[Wire]) -> Iterator[tuple[Wire, Wire]]:
    """Swaps that bring what is on wire `sources[k]` onto wire k."""
    held = list(range(len(sources)))
    for place, wanted in enumerate(sources):
        if (other := held.index(wanted, place)) != place:
            held[place], held[other] = held[other], held[place]
            yield place, other


class Sketch:
    """Takes down the operations of a gate."""

    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self._controls: Wires = ()
        self._free = False

    @contextmanager
    def controlled(self, *wires: Wire) -> Iterator[None]:
        before, self._controls = self._controls, self._controls + wires
        yield
        self._controls = before

    @contextmanager
    def uncontrolled(self) -> Iterator[None]:
        before, self._controls, self._free = (self._controls, self._free), (), True
        yield
        self._controls, self._free = before

    def phase(self, angle: Phase, *targets: Wire) -> None:
        self._rotation("phase", angle, targets)

    def x_phase(self, angle: Phase, target: Wire) -> None:
        self._rotation("x_phase", angle, (target,))

    def flip(self, target: Wire, *controls: Wire) -> None:
        self._add("x_phase", PI, (*controls, target))

    def hadamard(self, target: Wire) -> None:
        self._add("hadamard", ZERO, (target,))

    def swap(self, a: Wire, b: Wire) -> None:
        self._add("swap", ZERO, (a, b))

    def _rotation(self, kind: Primitive, angle: Phase, wires: Wires) -> None:
        if (angle := reduced(angle)) or not angle.exact:
            self._add(kind, angle, wires)

    def _add(self, kind: Primitive, angle: Phase, wires: Wires) -> None:
        self.operations.append(Operation(kind, angle, self._controls + wires, self._free))
