"""DisCoPy's `quantum.zx`. It has no evaluation of its own, so its export to PyZX is on trial."""

from __future__ import annotations

from typing import Any

from discopy.quantum import zx

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind
from zxgoi_oracle.conformance.protocol.adapters import rounded
from zxgoi_oracle.engine.evaluation import evaluate
from zxgoi_oracle.formats.loading import load
from zxgoi_oracle.formats.native.states import Entries

# An open wire: an edge, or the end of one that a cap has bent down and a cup will bend back.
_Wire = tuple[str, bool]


def by_export(diagram: Diagram, mixed: bool) -> Entries:
    """zxgoi evaluates the exported graph, so that no fault of PyZX's evaluation is counted."""
    return rounded(evaluate(load(to_layers(diagram).to_pyzx())).entries)


def to_layers(diagram: Diagram) -> Any:
    """One generator a layer. Cups and caps are identity spiders, as in DisCoPy itself."""
    layers = _Layers([(edge, False) for edge in diagram.inputs])
    for g in diagram.generators:
        for edge in g.inputs:
            if (edge, False) not in layers.wires:  # it comes from further down
                layers.add(zx.Z(0, 2), [], [(edge, False), (edge, True)])
        spider = zx.X if g.kind is Kind.X else zx.Z
        turns = g.phase.constant / 2
        box = zx.H if g.kind is Kind.H else spider(len(g.inputs), len(g.outputs), turns)
        layers.add(box, [(edge, False) for edge in g.inputs], [(e, False) for e in g.outputs])
        for edge in g.outputs:
            if (edge, True) in layers.wires:
                layers.add(zx.Z(2, 0), [(edge, False), (edge, True)], [])
    layers.move_to_the_right([(edge, False) for edge in diagram.outputs])
    if diagram.scalar == 1:
        return layers.diagram
    return layers.diagram @ zx.scalar(complex(diagram.scalar))


class _Layers:
    def __init__(self, wires: list[_Wire]) -> None:
        self.wires = wires
        self.diagram = zx.Id(len(wires))

    def add(self, box: Any, inputs: list[_Wire], outputs: list[_Wire]) -> None:
        self.move_to_the_right(inputs)
        others = len(self.wires) - len(inputs)
        self.diagram >>= zx.Id(others) @ box
        self.wires[others:] = outputs

    def move_to_the_right(self, wires: list[_Wire]) -> None:
        if self.wires[len(self.wires) - len(wires) :] == wires:
            return
        for wire in wires:
            for at in range(self.wires.index(wire), len(self.wires) - 1):
                self.diagram >>= zx.Id(at) @ zx.SWAP @ zx.Id(len(self.wires) - at - 2)
            self.wires.remove(wire)
            self.wires.append(wire)
