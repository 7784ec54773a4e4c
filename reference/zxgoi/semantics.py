"""The three ways to get a diagram's map from the machine: one token, every input, any wire.

The paper starts them on connected diagrams. Here a component that the start would not reach
gets a run of its own, from a wire, and the map is the product of all the normal forms.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from zxgoi.diagram import Diagram, require_diagrams
from zxgoi.errors import InvalidInput
from zxgoi.linear_map import Basis, Fixed, LinearMap, fix, fix_side, require_room
from zxgoi.machine import Machine
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.run import MAX_STEPS, Run
from zxgoi.strategies import Strategy, sweep
from zxgoi.surgery import components, cut, expand, with_legs
from zxgoi.tokens import DOWN, UP, Edge, State, Token, down, term_text, up


@dataclass(frozen=True)
class Experiment:
    """Start states on `diagram`, whose normal forms together give the map of `source`.

    `diagram` is `source` with its red spiders written out and its start wires cut.
    """

    source: Diagram
    diagram: Diagram
    starts: tuple[State, ...]
    fixed: Fixed
    mixed: bool

    def run(
        self, strategy: Strategy = sweep, *, floating: bool = False, max_steps: int = MAX_STEPS
    ) -> LinearMap:
        machine = Machine(self.diagram, mixed=self.mixed, floating=floating)
        ends = [Run(machine, start, strategy, max_steps).finish() for start in self.starts]
        return self.read(ends, floating=floating)

    def read(self, normal_forms: Sequence[State], *, floating: bool = False) -> LinearMap:
        """The map that the normal forms spell: (a↑x) is an input bit and (b↓y) an output bit."""
        exact = self.source.exact and not floating
        scalar = self.source.scalar
        scalar *= scalar.conjugate() if self.mixed else ONE
        if scalar:
            require_room(prod(map(len, normal_forms)))
        total = State.of(coefficient=scalar if exact else scalar.rounded())
        for state in sorted(normal_forms, key=len):
            total *= state
        entries: dict[tuple[Basis, Basis], Amplitude] = {}
        for term, value in total.items():
            if (key := self._key(term)) is not None:
                entries[key] = value
        return LinearMap.of(self.source, entries, self.mixed, exact)

    def _key(self, term: tuple[Token, ...]) -> tuple[Basis, Basis] | None:
        found = {(edge, direction.opposite): bits for edge, direction, bits in term}
        if any(found.get(end, bits) != bits for end, bits in self.fixed.items()):
            return None  # a bare wire whose two ends were fixed to different bits
        inputs = [(edge, DOWN) for edge in self.diagram.inputs[: len(self.source.inputs)]]
        outputs = [(edge, UP) for edge in self.diagram.outputs[: len(self.source.outputs)]]
        known = {**self.fixed, **found}
        if len(found) != len(term) or known.keys() != {*inputs, *outputs}:
            raise InvalidInput(f"{term_text(term)} is not one token leaving by each open wire")
        return tuple(known[end] for end in outputs), tuple(known[end] for end in inputs)


def single_token(diagram: Diagram, edge: Edge, bits: str, *, mixed: bool = False) -> Experiment:
    """Drop one token on the input `edge`. The result has the entries with that bit there."""
    require_diagrams(diagram)
    if edge not in diagram.inputs:
        raise InvalidInput(f"edge {edge} is not an input of the diagram")
    mixed |= diagram.has_ground
    if not (fixed := fix_side(diagram, [edge], DOWN, bits, mixed)):
        raise InvalidInput(f"the token on {edge} needs a value, not an x")
    return experiment(diagram, fixed, mixed=mixed)


def every_input(
    diagram: Diagram, bits: str, *, output: str | None = None, mixed: bool = False
) -> Experiment:
    """Drop a token on every input but those with an x. With no x the result is one column."""
    return experiment(diagram, fix(diagram, bits, output, mixed=mixed), mixed=mixed)


def any_wire(diagram: Diagram, edge: Edge | None = None, *, mixed: bool = False) -> Experiment:
    """Start on a wire, by default the first. The result is the whole map."""
    return experiment(diagram, {}, wire=edge, mixed=mixed)


def evaluate(
    diagram: Diagram,
    *,
    input: str | None = None,
    output: str | None = None,
    mixed: bool = False,
    floating: bool = False,
) -> LinearMap:
    """The map of a diagram by the reference machine, or the part with a given input or output.

    >>> from zxgoi import single, z
    >>> evaluate(single(z("a", "b", "1/4"))).entries
    {('0', '0'): 1, ('1', '1'): e^(iπ/4)}
    """
    fixed = fix(diagram, input, output, mixed=mixed)
    return experiment(diagram, fixed, mixed=mixed).run(floating=floating)


def experiment(
    diagram: Diagram, fixed: Fixed, *, wire: Edge | None = None, mixed: bool = False
) -> Experiment:
    """Tokens enter at the fixed ends. Each other component starts on a wire, cut in two."""
    require_diagrams(diagram)
    mixed |= diagram.has_ground
    whole = with_legs(expand(diagram))
    if wire is not None:
        whole.require_edge(wire)
        if fixed:
            raise InvalidInput("a run starts on a wire or on fixed inputs and outputs, not on both")
    entered = {edge for edge, _ in fixed}
    wires = [
        wire if wire is not None and wire in part.top else part.edges[0]
        for part in components(whole)
        if entered.isdisjoint(part.edges)
    ]
    opened = cut(whole, wires)
    uppers, lowers = opened.outputs[len(whole.outputs) :], opened.inputs[len(whole.inputs) :]
    starts = [_on_wire(opened, *halves, mixed) for halves in zip(uppers, lowers, strict=True)]
    if fixed:
        starts.insert(0, State.of(*_entering(fixed)))
    return Experiment(diagram, opened, tuple(starts), fixed, mixed)


def _entering(fixed: Fixed) -> Iterable[Token]:
    # A bare wire with both ends fixed takes one token; two would collide before any step.
    return {
        edge: Token(edge, direction, bits) for (edge, direction), bits in fixed.items()
    }.values()


def _on_wire(diagram: Diagram, upper: Edge, lower: Edge, mixed: bool) -> State:
    """Σ_x (e↑x)(e↓x), on the two halves of e."""
    values = product(range(diagram.dimension(upper)), repeat=1 + mixed)
    return State((ONE, (up(upper, *bits), down(lower, *bits))) for bits in values)
