"""A circuit under construction. Everything is made of phases, H, measurement and reset.

Each operation heeds `controls`, so any gate can be controlled, by qubits or by classical bits.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import count

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.generators import Generator, Kind, ground, h
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial, collect
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.common.numbers import turn

Wire = int  # the qubits come first, then the classical bits, then ancillas

ZERO, HALF, PI = Phase(), Phase.of(Fraction(1, 2)), Phase.of(1)


class Circuit:
    def __init__(self, qubits: Sequence[str], bits: Sequence[str], *, unitary: bool) -> None:
        self.label: str | None = None  # the name of the generators made next
        self.controls: tuple[Wire, ...] = ()
        self._unitary = unitary
        self._inputs = tuple(qubits)
        self._names = [*qubits, *bits]
        self.bits = range(len(qubits), len(self._names))
        self._edges: list[Edge | None] = [*qubits, *[None] * len(bits)]  # None is an untouched |0⟩
        self._segments = [0] * len(self._names)
        self._rows = [-1] * len(self._names)
        self._last_row = 0
        self._links = (f"link.{k}" for k in count())
        self._generators: list[Generator] = []
        self._power = 0  # of √2
        self._angle: dict[Monomial, Fraction] = defaultdict(Fraction)
        self._exact = True
        self._measured: set[Wire] = set()

    def document(self, parameters: Iterable[str] = ()) -> Document:
        whole = Document.of(self._diagram())
        return replace(whole, variables=frozenset(parameters), qubits=len(self._inputs))

    def _diagram(self) -> Diagram:
        """The classical bits are outputs only if something was measured."""
        self.label = None
        wires = list(range(len(self._inputs)))
        if self._measured and not self._unitary:
            wires += self.bits
        else:
            for bit in self.bits:
                self.forget(bit)
        outputs = [self._edge(wire) for wire in wires]
        scalar = Amplitude.sqrt2(self._power) * turn(
            Phase(collect(self._angle.items()), self._exact)
        )
        return Diagram(self._inputs, outputs, self._generators, scalar)

    @contextmanager
    def controlled(self, *wires: Wire) -> Iterator[None]:
        before, self.controls = self.controls, self.controls + wires
        yield
        self.controls = before

    @contextmanager
    def uncontrolled(self) -> Iterator[None]:
        """For a change of basis that is undone again, which needs no control."""
        before, self.controls = self.controls, ()
        yield
        self.controls = before

    def phase(self, angle: Phase, *targets: Wire) -> None:
        """e^(iπ·angle) where all the wires are 1. Without any, it is the global phase."""
        wires, angle = self.controls + targets, angle.reduced()
        if angle.exact and not angle:
            return
        if not wires:
            self._exact &= angle.exact
            for monomial, coefficient in angle.terms:
                self._angle[monomial] += coefficient
            return
        row = self._row(wires)
        if len(wires) == 1:
            self._node(Kind.Z, wires[0], row, angle)
        elif len(wires) == 2 and angle == PI:
            upper, lower = next(self._links), next(self._links)
            self._node(Kind.Z, wires[0], row, gives=(upper,))
            self._generators.append(h(upper, lower))
            self._node(Kind.Z, wires[1], row, takes=(lower,))
            self._power += 1
        else:
            links = tuple(next(self._links) for _ in wires)
            for wire, link in zip(wires, links, strict=True):
                self._node(Kind.Z, wire, row, gives=(link,))
            tensor, place = _h_box(len(wires), angle), (min(wires) + 0.5, row / 2 + 0.25)
            self._generators.append(Generator(Kind.BOX, links, (), ZERO, tensor, self.label, place))

    def x_phase(self, angle: Phase, target: Wire) -> None:
        """H · phase · H"""
        if angle.exact and not angle:
            return
        if not self.controls:
            self._node(Kind.X, target, self._row((target,)), angle)
        elif len(self.controls) == 1 and angle == PI:
            row, link = self._row((*self.controls, target)), next(self._links)
            self._node(Kind.Z, self.controls[0], row, gives=(link,))
            self._node(Kind.X, target, row, takes=(link,))
            self._power += 1
        else:
            self._node(Kind.H, target, self._row((target,)))
            self.phase(angle, target)
            self._node(Kind.H, target, self._row((target,)))

    def flip(self, target: Wire, *controls: Wire) -> None:
        before, self.controls = self.controls, self.controls + controls
        self.x_phase(PI, target)
        self.controls = before

    def hadamard(self, target: Wire) -> None:
        if not self.controls:
            self._node(Kind.H, target, self._row((target,)))
            return
        self.phase(HALF, target)
        self.x_phase(HALF, target)
        self.phase(HALF, target)
        self.phase(-HALF / 2)

    def swap(self, a: Wire, b: Wire) -> None:
        if not self.controls:
            self._row((a, b))
            self._edges[a], self._edges[b] = self._edges[b], self._edges[a]
            return
        with self.uncontrolled():
            self.flip(a, b)
        self.flip(b, a)
        with self.uncontrolled():
            self.flip(a, b)

    def measure(self, qubit: Wire, bit: Wire | None) -> None:
        """Without a bit, the outcome is not kept."""
        self._measured.add(qubit)
        if self._unitary:
            return
        if self.controls or bit is None:
            for kept in (None,) if bit is None else (None, bit):
                self.flip(outcome := self.ancilla(), qubit)
                if kept is not None:
                    self.swap(outcome, kept)
                self._discard(outcome)
            return
        self._discard(bit)
        witness = next(self._links)
        self._node(Kind.Z, qubit, self._row((qubit, bit)), gives=(self._next(bit), witness))
        self._generators.append(ground(witness))

    def reset(self, qubit: Wire) -> None:
        self.require_mixed("a reset")
        old = self.ancilla()
        self.swap(qubit, old)
        self._discard(old)

    def require_mixed(self, what: str) -> None:
        if self._unitary:
            raise InvalidInput(f"--unitary drops only final measurements, and this is {what}")

    def ancilla(self) -> Wire:
        """A new wire in the state |0⟩."""
        self._names.append(f"aux.{len(self._names) - self.bits.stop}")
        self._edges.append(None)
        self._segments.append(0)
        self._rows.append(-1)
        return len(self._names) - 1

    def is_zero(self, wire: Wire) -> bool:
        return self._edges[wire] is None

    def copy(self, wire: Wire) -> Wire:
        """An ancilla with the same bit."""
        twin = self.ancilla()
        self._node(Kind.Z, wire, self._row((wire, twin)), gives=(self._next(twin),))
        return twin

    def forget(self, wire: Wire) -> None:
        """End a wire whose bit is a function of other wires' bits, so summing over it is safe."""
        if (edge := self._edges[wire]) is not None:
            self._generators.append(Generator(Kind.Z, (edge,), ()))
            self._edges[wire] = None

    def _discard(self, wire: Wire) -> None:
        if (edge := self._edges[wire]) is not None:
            self._generators.append(ground(edge))
            self._edges[wire] = None

    def _node(
        self,
        kind: Kind,
        wire: Wire,
        row: int,
        angle: Phase = ZERO,
        takes: tuple[Edge, ...] = (),
        gives: tuple[Edge, ...] = (),
    ) -> None:
        above, below = (self._edge(wire), *takes), (self._next(wire), *gives)
        place = (float(min(wire, self.bits.stop)), row / 2)
        self._generators.append(Generator(kind, above, below, angle, None, self.label, place))

    def _edge(self, wire: Wire) -> Edge:
        if (edge := self._edges[wire]) is None:
            edge = self._next(wire)
            self._generators.append(Generator(Kind.X, (), (edge,)))
            self._power -= 1
        return edge

    def _next(self, wire: Wire) -> Edge:
        self._segments[wire] += 1
        edge = self._edges[wire] = f"{self._names[wire]}.{self._segments[wire]}"
        return edge

    def _row(self, wires: tuple[Wire, ...]) -> int:
        """Where the next gate is drawn. One that crosses other wires has an even row to itself."""
        if self._unitary and not self._measured.isdisjoint(wires):
            name = self._names[min(self._measured.intersection(wires))]
            self.require_mixed(f"a gate on {name} after its measurement")
        if max(wires) - min(wires) < len(wires):
            row = (max(self._rows[wire] for wire in wires) + 2) | 1
        else:
            row = (self._last_row + 2) & ~1
        for wire in wires:
            self._rows[wire] = row
        self._last_row = max(self._last_row, row)
        return row


@lru_cache(maxsize=1 << 10)
def _h_box(legs: int, angle: Phase) -> Tensor:
    return Tensor.h_box(legs, turn(angle))
