"""The orders among which a search may choose."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from zxgoi.linear_map import parse_basis
from zxgoi_oracle.engine.limits import OutOfWork
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.wires.bits import bit_places
from zxgoi_oracle.equivalence.wires.trials import Posed
from zxgoi_oracle.equivalence.wires.variables import with_variables_matched
from zxgoi_oracle.equivalence.wires.wiring import Wiring
from zxgoi_oracle.support.watching import checkpoint

Matching = Mapping[int, int]  # from some wires of A to wires of B
Allowed = Mapping[int, set[int]]  # for some outputs of A, the outputs of B that each may be

_MOST_STEPS = 20_000


class Orders(NamedTuple):
    """What `--permute-inputs` and `--permute-outputs` take."""

    inputs: tuple[int, ...]
    outputs: tuple[int, ...]


class Choices:
    """Which wires of B each wire of A may be, in the numbering of `Wiring.unordered`.

    The inputs keep their given order unless they are `free`. The classical bits do so if `pinned`.
    """

    def __init__(self, posed: Posed, *, free: bool, pinned: bool) -> None:
        self.problem, self.wiring, self.free = posed.problem, posed.wiring, free
        wiring = self.wiring
        self.a, self.b = a, b = wiring.unordered
        self.given = Orders(tuple(wiring.input_order), tuple(wiring.output_order))
        self.bits = set(bit_places(a)), set(bit_places(b))
        compared = self.bits if wiring.measured else (range(len(a.outputs)), range(len(b.outputs)))
        ours, theirs = (sorted(set(own) - wiring.fixed_discards) for own in compared)
        # An output of A that is compared meets the output of B at this place of the order.
        self._places = dict(zip(ours, theirs, strict=False))
        further = len(theirs) - len(ours)  # these outputs of B must be its garbage
        self.possible = len(a.inputs) == len(b.inputs) and 0 <= further <= len(
            wiring.declared_discards
        )
        # An order could move a bit to a place that is discarded, and so change their number.
        self.impossible = not (self.possible or (wiring.measured and wiring.fixed_discards))
        self.pins = {
            wire: self.given.outputs[place]
            for wire, place in self._places.items()
            if pinned and (wire in self.bits[0] or self.given.outputs[place] in self.bits[1])
        }
        taken = {*self.pins.values(), *(self.bits[1] if pinned else ())}
        self._open = (self.bits[1] if wiring.measured else set(range(len(b.outputs)))) - taken

    @property
    def closed(self) -> bool:
        """Whether all orders that are `admitted` have the ancillas and discards of A."""
        wiring = self.wiring
        ancillas = len(wiring.declared_ancillas) <= len(wiring.fixed_ancillas) or not self.free
        return ancillas and len(wiring.declared_discards) <= len(wiring.fixed_discards)

    def admitted(self, other: Wiring) -> bool:
        """An order could make more wires ancillas, or discard more, and so hide a difference."""
        own = self.wiring
        ancillas = max(len(own.fixed_ancillas), len(own.declared_ancillas))
        discards = max(len(own.fixed_discards), len(own.declared_discards))
        return len(other.discards) <= discards and not (
            self.free and len(other.ancillas) > ancillas
        )

    def fixed_inputs(self) -> dict[int, int]:
        """The value of each input of A that has one."""
        problem, wiring = self.problem, self.wiring
        text = problem.input
        basis = parse_basis(text, self.a.shape[0], problem.mixed, "input") if text else ()
        moving = wiring.ancillas - wiring.fixed_ancillas if self.free else ()
        return {wire: bits[0] for wire, bits in enumerate(basis) if bits and wire not in moving}

    def allowed(self) -> Allowed:
        """Each output of A that is compared, with all that its dimension and the pins allow.

        Added wires all end in |0⟩. Unless something is discarded, they take whatever is left.
        """
        ours, theirs = self.a.shape[1], self.b.shape[1]
        own = len(self.a.outputs) - len(self.a.idle)
        allowed = {}
        for wire in self._places:
            if wire in self.pins:
                allowed[wire] = {self.pins[wire]}
            elif self.a.outputs[wire] < own:
                allowed[wire] = {other for other in self._open if theirs[other] == ours[wire]}
            elif self.wiring.discards:
                allowed[wire] = set(self._open)
        return allowed

    def whole(self, inputs: Sequence[int]) -> Problem:
        """The problem in which nothing is discarded and no input is fixed."""
        b = replace(self.b, inputs=tuple(self.b.inputs[wire] for wire in inputs))
        sides, _ = with_variables_matched(self.a, b)
        return replace(self.problem, sides=sides, mixed=False, input=None)

    def orders(self, inputs: Matching, outputs: Matching) -> Orders:
        """Whole orders that follow the matchings as far as these are allowed."""
        wiring, (a, b) = self.wiring, (side.shape for side in (self.a, self.b))
        placed = {
            self._places.get(wire, wire): other
            for wire, other in outputs.items()
            if other in self._open and wire not in self.pins
            if wire in self._places or not wiring.measured
        }
        placed |= {self._places[wire]: other for wire, other in self.pins.items()}
        if (
            wiring.measured
        ):  # the qubits are not compared, but they cancel only if they are in order
            qubits = set(range(len(b[1]))) - self.bits[1]
            placed |= {
                k: j for k, j in outputs.items() if {k, j} <= qubits and k not in self._places
            }
        dimensions = {place: a[1][wire] for wire, place in self._places.items()}
        output_order = _completed(
            placed,
            self.given.outputs,
            lambda k: (k in self.bits[1], dimensions.get(k, b[1][k]), k not in dimensions),
            lambda j: (j in self.bits[1], b[1][j], j in wiring.declared_discards),
        )
        if not self.free:
            return Orders(self.given.inputs, output_order)
        input_order = _completed(
            inputs,
            self.given.inputs,
            lambda k: (a[0][k], k in wiring.fixed_ancillas),
            lambda j: (b[0][j], j in wiring.declared_ancillas),
        )
        return Orders(input_order, output_order)


def _completed(
    matching: Matching,
    given: Sequence[int],
    ours: Callable[[int], tuple[int, ...]],
    theirs: Callable[[int], tuple[int, ...]],
) -> tuple[int, ...]:
    """Give each place that is left a wire that is as like it as can be, and the given one if so.

    `ours` and `theirs` give the traits of a place and of a wire, with the weightiest first.
    """
    order = {place: wire for place, wire in matching.items() if place < len(given)}
    left = {wire: theirs(wire) for wire in sorted(set(given) - set(order.values()))}
    for traits in reversed(range(len(ours(0)) + 1 if given else 0)):
        for stay in (True, False):
            for place in [place for place in range(len(given)) if place not in order]:
                wanted, wires = ours(place)[:traits], [given[place]] if stay else left
                alike = (wire for wire in wires if wire in left and left[wire][:traits] == wanted)
                if (wire := next(alike, None)) is not None:
                    order[place] = wire
                    del left[wire]
    return tuple(order[place] for place in range(len(given)))


def is_hopeless(allowed: Allowed) -> bool:
    """Whether some outputs of A have fewer outputs of B to share than there are of them."""
    sets = list(allowed.values())
    distinct = set(map(frozenset, sets))
    return any(sum(other <= wires for other in sets) > len(wires) for wires in distinct)


class Steps:
    """Counts the steps of a search that may take exponential time, and stops it."""

    def __init__(self) -> None:
        self._left = _MOST_STEPS

    def take(self) -> None:
        checkpoint()
        self._left -= 1
        if self._left < 0:
            raise OutOfWork


def matchings_within(allowed: Allowed, steps: Steps | None = None) -> Iterator[Matching]:
    """All ways to give each wire another that it is allowed. One that moves few comes first."""
    steps = steps or Steps()
    turns = sorted(allowed, key=lambda wire: len(allowed[wire]))
    stack: list[list[int]] = [] if is_hopeless(allowed) else [[]]
    while stack:
        steps.take()
        if len(chosen := stack.pop()) == len(turns):
            yield dict(zip(turns, chosen, strict=True))
            continue
        wire = turns[len(chosen)]
        others = allowed[wire].difference(chosen)
        last_first = sorted(others, key=lambda j: (j == wire, j not in allowed.get(j, ()), -j))
        stack += ([*chosen, other] for other in last_first)
