"""The diagram of a circuit. Everything is made of phases, H, swaps, measurement and reset."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from itertools import count

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind, ground, h
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import collect
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_oracle.formats.circuits.logic import Bit, Signal
from zxgoi_oracle.formats.circuits.operations import HALF, PI, ZERO, Body, Wire, Wires
from zxgoi_oracle.formats.common.numbers import turn

_Z, _X, _H = Kind.Z, Kind.X, Kind.H
_MINUS_QUARTER = (HALF / -2).reduced()


class Circuit:
    """The wires are the qubits, then the classical bits, then ancillas.

    Where a method takes `wires`, the controls come first, as in an `Operation`.
    """

    def __init__(
        self, qubits: Sequence[str], bits: Sequence[str], prepared: Collection[Wire]
    ) -> None:
        self.label: str | None = None  # the name of the generators made next
        self._inputs = [name for wire, name in enumerate(qubits) if wire not in prepared]
        self._names = [*qubits, *bits]
        self._bits = range(len(qubits), len(self._names))
        # None is an untouched |0⟩.
        self._edges: list[Edge | None] = [*qubits, *[None] * len(bits)]
        for wire in prepared:
            self._edges[wire] = None
        self._segments = [0] * len(self._names)
        self._rows = [-1] * len(self._names)
        self._last_row = 0
        self._links = map("link.{}".format, count())
        self._generators: list[Generator] = []
        self._power = 0  # of √2
        self._turns: list[Phase] = []  # the global phase is their sum
        self._signals: dict[Signal, Wire] = {}

    def diagram(self, qubits: Sequence[Wire], bits: Sequence[Bit]) -> Diagram:
        self.label = None
        wires = dict.fromkeys(qubits)
        for own, bit in zip(self._bits, bits, strict=False):
            wire = self.wire(bit) if isinstance(bit, Signal) else None
            if wire is None or wire in wires:
                twin = self._unused(own)
                if wire is not None:
                    self._copy(wire, twin)
                elif bit:
                    self.x_phase(PI, (twin,))
                wire = twin
            wires[wire] = None
        outputs = [self._edge(wire) for wire in wires]
        self._end({self._edges[wire] for wire in self._signals.values() if wire not in wires})
        return Diagram(self._inputs, outputs, self._generators, self._scalar())

    def apply(self, body: Body, wires: Wires, controls: Wires = ()) -> None:
        at = wires.__getitem__
        for kind, angle, places, free in body.operations:
            mine = tuple(map(at, places))
            _PRIMITIVES[kind](self, angle, mine if free else controls + mine)
        for inner, places, bits, times in body.uses:
            mine = tuple(map(at, places))
            zeros = [wire for wire, bit in zip(mine, bits, strict=False) if not bit]
            for wire in zeros:
                self.x_phase(PI, (wire,))
            for _ in range(times):
                self.apply(inner, mine[len(bits) :], controls + mine[: len(bits)])
            for wire in zeros:
                self.x_phase(PI, (wire,))

    def phase(self, angle: Phase, wires: Wires) -> None:
        if not wires:
            self._turns.append(angle)
            return
        row = self._row(wires)
        if len(wires) == 1:
            self._node(_Z, wires[0], row, angle)
        elif len(wires) == 2 and angle is PI:
            upper, lower = next(self._links), next(self._links)
            self._node(_Z, wires[0], row, ZERO, (), (upper,))
            self._generators.append(h(upper, lower))
            self._node(_Z, wires[1], row, ZERO, (lower,))
            self._power += 1
        else:
            links = tuple([next(self._links) for _ in wires])
            for wire, link in zip(wires, links, strict=True):
                self._node(_Z, wire, row, ZERO, (), (link,))
            tensor, place = _h_box(len(wires), angle), (min(wires) + 0.5, row / 2 + 0.25)
            self._generators.append(Generator(Kind.BOX, links, (), ZERO, tensor, self.label, place))

    def x_phase(self, angle: Phase, wires: Wires) -> None:
        if len(wires) == 1:
            self._node(_X, wires[0], self._row(wires), angle)
        elif len(wires) == 2 and angle is PI:
            row, link = self._row(wires), (next(self._links),)
            self._node(_Z, wires[0], row, ZERO, (), link)
            self._node(_X, wires[1], row, ZERO, link)
            self._power += 1
        else:
            self.hadamard(ZERO, wires[-1:])
            self.phase(angle, wires)
            self.hadamard(ZERO, wires[-1:])

    def hadamard(self, _: Phase, wires: Wires) -> None:
        if len(wires) == 1:
            self._node(_H, wires[0], self._row(wires))
            return
        self.phase(HALF, wires)
        self.x_phase(HALF, wires)
        self.phase(HALF, wires)
        self.phase(_MINUS_QUARTER, wires[:-1])

    def swap(self, _: Phase, wires: Wires) -> None:
        a, b = wires[-2:]
        if len(wires) == 2:
            self._row(wires)
            self._edges[a], self._edges[b] = self._edges[b], self._edges[a]
            return
        self.x_phase(PI, (b, a))
        self.x_phase(PI, wires)
        self.x_phase(PI, (b, a))

    def measure(self, qubit: Wire, outcome: Signal, bit: int | None, controls: Wires) -> None:
        """The outcome goes onto the wire of that classical bit, if the wire is still free."""
        wire = self._signals[outcome] = self._unused(None if bit is None else self._bits[bit])
        witness = next(self._links)
        if controls:
            self.x_phase(PI, (*controls, qubit, wire))
            self._node(_Z, wire, self._row((wire,)), gives=(witness,))
        else:
            self._node(_Z, qubit, self._row((qubit, wire)), gives=(self._next(wire), witness))
        self._generators.append(ground(witness))

    def reset(self, qubit: Wire, controls: Wires) -> None:
        old = self._unused()
        self.swap(ZERO, (*controls, qubit, old))
        self.discard(old, ())

    def discard(self, wire: Wire, _: Wires) -> None:
        if (edge := self._edges[wire]) is not None:
            self._generators.append(ground(edge))
            self._edges[wire] = None

    def select(self, wire: Wire, _: Wires) -> None:
        """End a wire in ⟨0|."""
        if (edge := self._edges[wire]) is not None:
            self._generators.append(Generator(_X, (edge,), ()))
            self._edges[wire] = None
            self._power -= 1

    def wire(self, signal: Signal) -> Wire:
        """The wire that carries a signal. It is only ever copied from."""
        known, wanted = self._signals, [signal]
        while wanted:  # a long program's signals nest too deeply for recursion
            if (last := wanted[-1]) in known:
                wanted.pop()
            elif missing := [part for part in last.inputs if part not in known]:
                wanted += missing
            else:
                known[last] = self._computed(last.kind, [known[part] for part in last.inputs])
        return known[signal]

    def _computed(self, kind: str, inputs: list[Wire]) -> Wire:
        result = self._unused()
        if kind == "and":
            self.x_phase(PI, (*inputs, result))
            return result
        self._copy(inputs[0], result)
        if kind == "not":
            self.x_phase(PI, (result,))
        for other in inputs[1:]:
            self.x_phase(PI, (other, result))
        return result

    def _copy(self, wire: Wire, twin: Wire) -> None:
        self._node(_Z, wire, self._row((wire, twin)), gives=(self._next(twin),))

    def _unused(self, preferred: Wire | None = None) -> Wire:
        if preferred is not None and not self._segments[preferred]:
            return preferred
        self._names.append(f"aux.{len(self._names) - self._bits.stop}")
        self._edges.append(None)
        self._segments.append(0)
        self._rows.append(-1)
        return len(self._names) - 1

    def _end(self, loose: set[Edge | None]) -> None:
        """Sum over each signal that is no output, just after its last use."""
        if loose:
            generators, self._generators = self._generators, []
            for g in generators:
                self._generators.append(g)
                self._generators += (Generator(_Z, (e,), ()) for e in g.outputs if e in loose)

    def _scalar(self) -> Amplitude:
        turns, uses = {id(t): t for t in self._turns}, Counter(map(id, self._turns))
        multiples = (angle * uses[key] if uses[key] > 1 else angle for key, angle in turns.items())
        terms = (term for angle in multiples for term in angle.terms)
        total = Phase(collect(terms), all(angle.exact for angle in turns.values()))
        return Amplitude.sqrt2(self._power) * turn(total)

    def _node(
        self,
        kind: Kind,
        wire: Wire,
        row: int,
        angle: Phase = ZERO,
        takes: tuple[Edge, ...] = (),
        gives: tuple[Edge, ...] = (),
    ) -> None:
        # The angle is reduced and the legs are right. Checking both again is slow.
        node = object.__new__(Generator)
        fields = node.__dict__
        fields["kind"], fields["phase"], fields["name"] = kind, angle, self.label
        fields["inputs"] = (self._edges[wire] or self._edge(wire), *takes)
        fields["outputs"] = (self._next(wire), *gives)
        fields["position"] = (float(wire if wire < self._bits.stop else self._bits.stop), row / 2)
        self._generators.append(node)

    def _edge(self, wire: Wire) -> Edge:
        if (edge := self._edges[wire]) is None:
            edge = self._next(wire)
            self._generators.append(Generator(_X, (), (edge,)))
            self._power -= 1
        return edge

    def _next(self, wire: Wire) -> Edge:
        segment = self._segments[wire] = self._segments[wire] + 1
        edge = self._edges[wire] = f"{self._names[wire]}.{segment}"
        return edge

    def _row(self, wires: Wires) -> int:
        """Where the next gate is drawn. One that crosses other wires has an even row to itself."""
        rows = self._rows
        if len(wires) == 1:
            row = (rows[wires[0]] + 2) | 1
        elif max(wires) - min(wires) < len(wires):
            row = (max(map(rows.__getitem__, wires)) + 2) | 1
        else:
            row = (self._last_row + 2) & ~1
        for wire in wires:
            rows[wire] = row
        if row > self._last_row:
            self._last_row = row
        return row


_PRIMITIVES: dict[str, Callable[[Circuit, Phase, Wires], None]] = {
    "phase": Circuit.phase,
    "x_phase": Circuit.x_phase,
    "hadamard": Circuit.hadamard,
    "swap": Circuit.swap,
}


@lru_cache(maxsize=1 << 10)
def _h_box(legs: int, angle: Phase) -> Tensor:
    return Tensor.h_box(legs, turn(angle))
