"""Random circuits, built from the patterns that optimisers act on and from near misses of those.

Among random gates a pattern of four hardly ever occurs. And a rule is most often wrong where it
should not have matched, so the near misses matter as much.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

from zxgoi_oracle.conformance.rewriting.circuits import Circuit, Gate, arity, inverse, spelt

_PHASES = ("z", "s", "sdg", "t", "tdg", "rz")
_CLIFFORDS = ("h", "s", "sdg", "x", "y", "z", "cx", "cz", "swap")
_TOFFOLI = (
    "h.2 cx.12 tdg.2 cx.02 t.2 cx.12 tdg.2 cx.02 t.1 t.2 h.2 cx.01 t.0 tdg.1 cx.01"  # on 0, 1 → 2
)
_IDENTITIES = (
    *("h.0 x.0 h.0", "h.0 z.0 h.0", "h.0 y.0 h.0", "h.0 rz.0 h.0", "h.0 rx.0 h.0"),
    *("h.0 s.0 h.0", "h.0 sdg.0 h.0", "s.0 h.0 s.0", "s.0 h.0 s.0 h.0 s.0 h.0", "s.0 x.0 sdg.0"),
    *("x.0 rz.0 x.0", "x.0 t.0 x.0", "z.0 rx.0 z.0", "x.0 z.0 x.0 z.0", "sdg.0 rx.0 s.0"),
    *("h.1 cx.01 h.1", "h.1 cz.01 h.1", "h.0 h.1 cx.01 h.0 h.1", "h.1 s.1 cx.01 sdg.1 h.1"),
    *("cx.01 cx.10", "cx.01 cx.10 cx.01", "swap.01 cx.01", "swap.01 t.0 swap.01", "cz.01 cx.01"),
    *("cx.01 x.0 cx.01", "cx.01 z.1 cx.01", "cz.01 x.0 cz.10", "rz.1 cx.01 -rz.1 cx.01"),
    *("cx.01 cx.12 cx.01 cx.12", "cx.01 cx.02 cx.01", "cx.02 cx.12 cx.02", "swap.01 swap.12"),
    *("ccx.012 ccx.102", "ccx.012 cx.01 ccx.012", "x.0 ccx.012 x.0", "h.2 ccx.012 h.2"),
)


def few_angles(choices: Random) -> list[Fraction]:
    """Rules hinge on angles that are equal, cancel, add up to a whole turn, or are nearly 0."""
    bottom = choices.choice((2, 4, 4, 4, 8, 8, 3, 5, 6, 16, 1024))
    angle = Fraction(choices.randrange(1, min(2 * bottom, 16)), bottom)
    others = [Fraction(1), Fraction(1, 2), Fraction(-1, 2), Fraction(0), 1 + angle, 2 - angle]
    return [angle, -angle] * 3 + others


class _Patterns:
    """Each pattern is a list of gates on the qubits 0 to `width` - 1."""

    def __init__(self, choices: Random, names: Sequence[str]) -> None:
        self.choices, self.names, self.angles = choices, names, few_angles(choices)
        self.width = 1

    def gate(self, among: Sequence[str] = (), on: int | None = None) -> Gate:
        """Any gate, if none `among` those is allowed."""
        fitting = [name for name in self.names if arity(name)[0] <= self.width]
        name = self.choices.choice([name for name in fitting if name in among] or fitting)
        count, angles = arity(name)
        qubits = self.choices.sample(range(self.width), count)
        if on is not None and on not in qubits:
            qubits[self.choices.randrange(count)] = on
        return Gate(name, tuple(qubits), tuple(self.angle() for _ in range(angles)))

    def some(self, fewest: int, most: int, among: Sequence[str] = ()) -> list[Gate]:
        return [self.gate(among) for _ in range(self.choices.randint(fewest, most))]

    def angle(self) -> Fraction:
        return self.choices.choice(self.angles)

    def piece(self, pattern: str, width: int, most: int) -> list[Gate]:
        """On `width` qubits, or up to `most` if it needs them. Gates that do not fit give way."""
        self.width = width
        gates = PATTERNS[pattern][0](self)
        self.width = min(most, max(width, 1 + max(max(g.qubits) for g in gates)))
        if self.choices.random() < 0.35:
            gates = self.near_miss(gates)
        return [
            g if g.name in self.names and max(g.qubits) < self.width else self.gate() for g in gates
        ]

    def near_miss(self, gates: list[Gate]) -> list[Gate]:
        at = self.choices.randrange(len(gates))
        old = gates[at]
        other = self.gate(on=self.choices.choice(old.qubits))
        turned = old._replace(qubits=old.qubits[::-1])
        new = self.choices.choice(([], [other], [other, old], [old.inverse()], [turned]))
        return [*gates[:at], *new, *gates[at + 1 :]]

    def pair(self) -> list[Gate]:
        """Two gates that cancel or merge, if what stands between them lets them."""
        first = self.gate()
        last = self.choices.choice(
            (first, first.inverse(), self.gate([first.name], first.qubits[0]))
        )
        between = self.choices.choice((0, 1, 1, 1, 2, 4))
        return [
            first,
            *(self.gate(on=self.choices.choice(first.qubits)) for _ in range(between)),
            last,
        ]

    def power(self) -> list[Gate]:
        return self.some(1, 2) * self.choices.choice((2, 3, 4, 5, 8))

    def identity(self) -> list[Gate]:
        return list(spelt(self.choices.choice(_IDENTITIES), self.angle()))

    def run(self) -> list[Gate]:
        """Gates on one qubit, to be merged into Euler angles."""
        single = [name for name in self.names if arity(name)[0] == 1]
        among = self.choices.choice((_PHASES, single))
        return [self.gate(among, 0) for _ in range(self.choices.randint(2, 6))]

    def mirror(self) -> list[Gate]:
        """Compute, act, uncompute."""
        there = self.some(1, 6)
        return [*there, *self.some(0, 2), *inverse(there)]

    def clifford(self) -> list[Gate]:
        return self.some(4, 14, _CLIFFORDS)

    def linear(self) -> list[Gate]:
        return self.some(3, 10, ("cx", "swap", "x"))

    def polynomial(self) -> list[Gate]:
        """Phases on parities, some of which come twice."""
        kinds = (("cx",), ("cx",), ("x", "cz"), _PHASES, _PHASES)
        return [self.gate(self.choices.choice(kinds)) for _ in range(self.choices.randint(4, 14))]

    def gadgets(self) -> list[Gate]:
        """Rotations about products of Pauli operators, on the same qubits."""
        gates = []
        for _ in range(self.choices.randint(1, 3)):
            qubits = self.choices.sample(range(self.width), self.width)
            bases = [f"{name}.{q}" for q in qubits for name in self.choices.choice(_BASES)]
            gates += _gadget(qubits, self.gate(_PHASES, qubits[-1]), " ".join(bases))
        return gates

    def nest(self) -> list[Gate]:
        """T or its inverse on every parity. On four qubits that is the identity."""
        qubits = range(min(self.width, 4))
        parities = (part for size in qubits for part in combinations(qubits, size + 1))
        return [g for p in parities for g in _gadget(p, Gate("t" if len(p) % 2 else "tdg", p[-1:]))]

    def toffoli(self) -> list[Gate]:
        return [*spelt(_TOFFOLI), *self.some(0, 1), *spelt(_TOFFOLI * self.choices.randint(0, 1))]

    def fourier(self) -> list[Gate]:
        gates = []
        for target in range(self.width):
            gates.append(Gate("h", (target,)))
            for control in range(target + 1, self.width):
                text = "rz.0 rz.1 cx.01 -rz.1 cx.01"
                turn = spelt(text, Fraction(1, 2 << control - target))
                gates += (gate.moved((control, target)) for gate in turn)
        return gates

    def graph_state(self) -> list[Gate]:
        layer = [Gate("h", (q,)) for q in range(self.width)]
        return [*layer, *self.some(2, 8, ("cz", "s")), *layer]


_BASES = ((), (), (), ("h",), ("sdg", "h"))

# The short ones come more often, as they fit beside each other.
PATTERNS: dict[str, tuple[Callable[[_Patterns], list[Gate]], int]] = {
    "pair": (_Patterns.pair, 10),
    "power": (_Patterns.power, 2),
    "identity": (_Patterns.identity, 10),
    "run": (_Patterns.run, 3),
    "mirror": (_Patterns.mirror, 3),
    "clifford": (_Patterns.clifford, 2),
    "linear": (_Patterns.linear, 2),
    "polynomial": (_Patterns.polynomial, 3),
    "gadgets": (_Patterns.gadgets, 3),
    "nest": (_Patterns.nest, 1),
    "toffoli": (_Patterns.toffoli, 1),
    "fourier": (_Patterns.fourier, 1),
    "graph-state": (_Patterns.graph_state, 1),
}


def random_circuit(
    choices: Random,
    names: Sequence[str],
    qubits: int,
    pieces: int,
    pattern: str | None = None,
    gap: int = 0,
) -> Circuit:
    """So many pieces, each of that pattern or else of any, with only the gates in `names`.

    Some pieces are parted by `gap` gates on other qubits, as optimisers look only so far.
    """
    fewest = min(arity(name)[0] for name in names)
    qubits, patterns = max(qubits, fewest), _Patterns(choices, names)
    kinds = [pattern] if pattern else [k for k, (_, n) in PATTERNS.items() for _ in range(n)]
    # Most pieces lie close together, so that they meet however wide the circuit is.
    busy = [choices.randrange(qubits) for _ in range(qubits // 8)] + [qubits - 1]
    gates: list[Gate] = []
    for _ in range(pieces):
        width = min(qubits, max(fewest, choices.choice((1, 2, 2, 2, 3, 3, 3, 4, 5))))
        piece = patterns.piece(choices.choice(kinds), width, qubits)
        width, spot = patterns.width, choices.choice(busy)
        if qubits > 8 and len(piece) < 6 and choices.random() < 0.06:
            gates += tiled(piece, qubits, width)
            continue
        near = range(max(0, spot - width), min(qubits, spot + width))
        places = choices.sample(near if choices.random() < 0.75 else range(qubits), width)
        piece = [gate.moved(places) for gate in piece]
        others = [q for q in range(qubits) if q not in places][:3]
        if gap and len(others) >= fewest and choices.random() < 0.5:
            at = choices.randint(1, max(1, len(piece) - 1))
            piece[at:at] = filler(choices, names, others, gap)
        gates += piece
    return Circuit(qubits, tuple(gates))


def tiled(piece: Sequence[Gate], qubits: int, step: int) -> list[Gate]:
    """The piece all along the qubits, so that those meet whose numbers a program confuses."""
    width = 1 + max((q for gate in piece for q in gate.qubits), default=0)
    starts = range((qubits - width) % step, qubits - width + 1, step)
    return [gate.moved(range(start, qubits)) for start in starts for gate in piece]


def filler(choices: Random, names: Sequence[str], qubits: Sequence[int], gates: int) -> list[Gate]:
    """Gates in no pattern. Their angles are multiples of π/4, which keeps exact values short."""
    patterns = _Patterns(choices, names)
    patterns.width, patterns.angles = len(qubits), [Fraction(k, 4) for k in (1, 2, 3, -1)]
    return [gate.moved(qubits) for gate in patterns.some(gates, gates)]


def _gadget(qubits: Sequence[int], phase: Gate, bases: str = "") -> list[Gate]:
    there = [*spelt(bases), *(Gate("cx", link) for link in pairwise(qubits))]
    return [*there, phase, *inverse(there)]
