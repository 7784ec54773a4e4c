"""PyZX's scalar: √2^power · e^(iπ·phase) · ∏(1 + e^(iπ·node)) · Σ c·e^(iπ·p) · factor."""

from __future__ import annotations

from typing import NamedTuple

from zxgoi.numbers.amplitude import ONE, ZERO, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.json_tree import Node
from zxgoi_oracle.formats.common.numbers import turn
from zxgoi_oracle.formats.graphs.graph import Graph, Link, Type, Vertex
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED, Numbers, as_number, truth


class Scalar(NamedTuple):
    power: int
    phase: Phase
    nodes: list[Phase]
    summands: list[tuple[Phase, int]]
    factor: Amplitude
    unknown: bool

    def apply(self, graph: Graph, context: Context) -> None:
        """Factors that could multiply out to 2^n summands join the graph, as spiders."""
        limits.require(abs(self.power), limits.MAX_POWER_OF_ROOT_TWO, "factors √2 in the scalar")
        if self.unknown:
            context.assume(
                "the scalar is marked unknown; its stored fields are used, as PyZX does, "
                "so the map holds only up to a factor (--up-to scalar compares such maps)"
            )
        total = Amplitude(term for p, c in self.summands for term in (turn(p) * c).terms.items())
        if self.summands and not total:
            context.assume("the scalar's sum of phases is 0, which PyZX may take for 1")
        graph.scalar = Amplitude.sqrt2(self.power) * self.factor * (total if self.summands else ONE)
        row = max((vertex.row for vertex in graph.vertices), default=0.0) + 1
        spiders = [(Type.Z, node) for node in self.nodes]
        paired = any(variable.boolean for variable in self.phase.variables)
        if paired:
            spiders += [(Type.Z, self.phase), (Type.X, Phase.of(1))]
        for k, (kind, phase) in enumerate(spiders):
            graph.vertices.append(Vertex(f"scalar{k}", "the scalar", kind, row, k, phase))
        if paired:
            graph.links.append(Link(graph.vertices[-2], graph.vertices[-1]))
        graph.scalar *= Amplitude.sqrt2(-1) if paired else turn(self.phase)


def read_scalar(node: Node, graph: Graph, numbers: Numbers) -> None:
    if node.value in (None, ""):
        return
    node = node.unwrapped()
    if truth(node.optional("is_zero", False)):
        graph.scalar = ZERO
        return
    summands = node.optional("sum_of_phases", {}).members()
    scalar = Scalar(
        node.optional("power2", 0).integer(),
        numbers.phase(node.optional("phase", "0")),
        [numbers.phase(phase) for phase in node.optional("phasenodes", []).elements()],
        [(numbers.polynomial(text, c.path), c.integer()) for text, c in summands.items()],
        _factor(node.optional("floatfactor", 1), numbers) * _marked(node),
        truth(node.optional("is_unknown", False)),
    )
    node.within(scalar.apply, graph, numbers.context)


def _marked(node: Node) -> Amplitude:
    return ONE.rounded() if node.has(ROUNDED) else ONE


def _factor(node: Node, numbers: Numbers) -> Amplitude:
    """PyZX writes it as text. QuiZX writes a number, and 0 if there is none."""
    if isinstance(node.value, str):
        if (number := as_number(node.value)) is None:
            node.fail("expected a real or complex number")
        return numbers.double(node, number)
    if node.real() in (0, 1):
        return ONE
    numbers.context.assume(
        "QuiZX rounds such a scalar, and its phase too, so results are not exact", node.path
    )
    return Amplitude.of(node.real())
