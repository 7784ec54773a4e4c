"""Reading a diagram as a circuit: unitary blocks between fresh qubits and final measurements."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.generators import Generator, Kind, x
from zxgoi.numbers.phase import Phase
from zxgoi.tensor import Tensor
from zxgoi.tokens import Edge
from zxgoi_checks.certificates import intervals
from zxgoi_checks.certificates.claims import Wrong
from zxgoi_checks.certificates.contraction import matrix_of
from zxgoi_checks.certificates.fixed import Fixed
from zxgoi_checks.certificates.intervals import Interval, high, iv, low
from zxgoi_checks.certificates.isometries import BITS, HADAMARD, UNIT, Isometry, rotation
from zxgoi_checks.purification import purified

MAX_WIRES = 6  # of a block


class Block(NamedTuple):
    unitary: Isometry
    inputs: Sequence[Edge]
    outputs: Sequence[Edge]


class End(NamedTuple):
    """Where a wire ends: on these `outputs` of the diagram, and perhaps on a ground.

    So a wire is kept (one output), discarded (a ground), or measured (outputs and a ground).
    """

    outputs: tuple[int, ...]
    grounded: bool


class Circuit:
    """The diagram is `scale` times the product of the `blocks`, between `fresh` qubits and `ends`.

    A block's unitary may differ from its generators, if a box holds a rounded phase. `skew` bounds
    how far that moves the product.
    """

    def __init__(self, diagram: Diagram) -> None:
        if diagram.dimensions or diagram.variables:
            raise Wrong("a circuit has only qubits, and no variables")
        self.fresh: list[Edge] = []  # these edges start in |0⟩
        self.ends = {edge: End((k,), False) for k, edge in enumerate(diagram.outputs)}
        self.blocks: list[Block] = []
        self._skew = self._root2 = 0
        grounded = purified(diagram).outputs[len(diagram.outputs) :] if diagram.has_ground else ()
        self.ends |= dict.fromkeys(grounded, End((), True))
        gates = [g for g in diagram.generators if not self._take_end(g)]
        if grounded:
            names, hidden = FreshNames(diagram.edges), set(grounded)
            gates = [part for g in gates for part in self._with_ancillas(g, hidden, names)]
        for group, inputs, outputs in _groups(gates, {*diagram.inputs, *self.fresh}):
            self.blocks.append(Block(self._unitary(group, inputs, outputs), inputs, outputs))
        self.scale: Interval = intervals.number(diagram.scalar) * iv.sqrt(2) ** self._root2
        if not low(abs(self.scale)) > 0:
            raise Wrong("the diagram is no circuit, as its scalar is 0")
        if (total := Fraction(self._skew, UNIT)) > Fraction(1, 4):
            raise Wrong("the blocks are not unitary")
        self.skew = total * (1 + total)  # at least Π(1 + r) - 1, for errors r with this total

    def _take_end(self, g: Generator) -> bool:
        """Take note of a generator that starts or ends a wire. Return whether it is one."""
        if g.kind is Kind.X and not g.inputs and len(g.outputs) == 1 and not g.phase:
            self.fresh += g.outputs
            self._root2 += 1  # the spider is √2·|0⟩
            return True
        if g.kind is Kind.Z and len(g.inputs) == 1 and len(g.outputs) > 1 and not g.phase:
            below = [self.ends[edge] for edge in g.outputs if edge in self.ends]
            if len(below) == len(g.outputs) and any(end.grounded for end in below):
                for edge in g.outputs:
                    del self.ends[edge]
                outputs = sorted(k for end in below for k in end.outputs)
                self.ends[g.inputs[0]] = End(tuple(outputs), True)
                return True
        return g.kind is Kind.GROUND

    def _with_ancillas(
        self, g: Generator, grounded: set[Edge], names: FreshNames
    ) -> list[Generator]:
        """A measurement before the end, as CNOTs onto an ancilla for each further output."""
        if g.kind is not Kind.Z or len(g.inputs) != 1 or grounded.isdisjoint(g.outputs[1:]):
            return [g]
        first, *copies = g.outputs
        links = [names(f"{edge}.link") for edge in copies]
        parts = [replace(g, outputs=(first, *links))]
        for edge, link in zip(copies, links, strict=True):
            self._take_end(x((), ancilla := names(f"{edge}.ancilla")))
            parts.append(x([ancilla, link], edge))  # with the ancilla's spider, this is a bare wire
        return parts

    def _unitary(self, group: list[Generator], inputs: list[Edge], outputs: list[Edge]) -> Isometry:
        first = group[0]
        if len(group) == len(inputs) == 1 and first.tensor is None:
            if first.kind is Kind.H:
                return HADAMARD
            return rotation(first.phase.constant, first.kind is Kind.X)
        names: dict[Edge, str] = {}

        def renamed(edges: Sequence[Edge]) -> tuple[str, ...]:
            return tuple([names.setdefault(edge, str(len(names))) for edge in edges])

        shape = tuple(
            [(g.kind, renamed(g.inputs), renamed(g.outputs), g.phase, g.tensor) for g in group]
        )
        unitary, root2, skew = _contracted(shape, renamed(inputs), renamed(outputs))
        self._root2 += root2
        self._skew += skew
        return unitary


def _groups(
    generators: list[Generator], live: set[Edge]
) -> Iterator[tuple[list[Generator], list[Edge], list[Edge]]]:
    """Cut the list wherever the generators since the last cut have as many inputs as outputs."""
    group, inputs, outputs = list[Generator](), list[Edge](), list[Edge]()
    for g in generators:
        group.append(g)
        for edge in g.inputs:
            if edge in outputs:
                outputs.remove(edge)
            elif edge in live:
                inputs.append(edge)
            else:
                raise Wrong(f"the diagram is no circuit: {g} comes before one of its inputs")
        outputs += g.outputs
        if len(inputs) > MAX_WIRES or len(outputs) > 2 * MAX_WIRES:
            raise Wrong(f"the diagram is no circuit of blocks on at most {MAX_WIRES} wires")
        if len(inputs) == len(outputs) > 0:
            live.update(outputs)
            yield group, inputs, outputs
            group, inputs, outputs = [], [], []
    if group:
        raise Wrong(f"the diagram is no circuit: {group[0]} is in no block")


_Shape = tuple[tuple[Kind, tuple[str, ...], tuple[str, ...], Phase, Tensor | None], ...]


@lru_cache(maxsize=1 << 12)
def _contracted(
    shape: _Shape, inputs: tuple[str, ...], outputs: tuple[str, ...]
) -> tuple[Isometry, int, int]:
    """A unitary U, a power k and a number of units within which the block is √2^k·U."""
    block = Diagram(inputs, outputs, [Generator(*fields) for fields in shape])
    ball = matrix_of(block, [None] * 2 * len(inputs))
    square = high(abs(ball.scale) ** 2 * ball.centre.inner(ball.centre).real) / (1 << len(inputs))
    if not Fraction(1, 1 << 32) < square < 1 << 32:
        raise Wrong("a block is not unitary")
    root2 = round(math.log2(square))
    scale = ball.scale / iv.sqrt(2) ** root2
    near, slack = Fixed.near(scale, 2 * BITS)
    unitary = Isometry.near(ball.centre * near)
    error = high(abs(scale)) * ball.radius + high(slack) * ball.centre.frobenius(0)
    # To that come the rounding to BITS, and the way from there to the unitary.
    return unitary, root2, math.ceil(error * UNIT) + (2 << len(inputs)) + unitary.radius
