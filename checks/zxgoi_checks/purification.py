"""A diagram as it is before anything is discarded."""

from __future__ import annotations

from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi.tokens import Edge


def purified(diagram: Diagram) -> Diagram:
    """Each grounded edge becomes one more output.

    Those of measurements come first, in the order of their outcomes' wires, so that two circuits
    that measure in different orders still match.
    """
    wire = {edge: k for k, edge in enumerate(diagram.outputs)}

    def outcome(edge: Edge) -> int:
        top = diagram.top[edge]
        beside = () if top is None else diagram.generators[top].outputs
        return max((wire[other] for other in beside if other in wire), default=len(wire))

    grounded = [g.inputs[0] for g in diagram.generators if g.kind is Kind.GROUND]
    kept = tuple(g for g in diagram.generators if g.kind is not Kind.GROUND)
    outputs = (*diagram.outputs, *sorted(grounded, key=outcome))
    return replace(diagram, outputs=outputs, generators=kept)
