"""One side of a comparison: a document, and which of its wires are compared in which order."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from zxgoi.diagram import Diagram, FreshNames
from zxgoi.generators import ground
from zxgoi.numbers.polynomial import Variable
from zxgoi.tensor import Shape
from zxgoi_oracle.formats.circuits.gate_list import GateList, circuit_of
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.common.document import Document

# What is known of the map before anything is discarded. A circuit is an isometry, unless it
# post-selects, and then its norm is at most 1. This holds whatever its angles are.
Known = Literal["isometry", "contraction", None]


@dataclass(frozen=True, eq=False)
class Side:
    """Input k of the side is input `inputs[k]` of the document, and likewise for the outputs.

    Idle wires may be added. They are numbered after the document's own inputs and outputs.
    Only `diagram` builds a circuit's diagram.
    """

    document: Document
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    discarded: tuple[int, ...] = ()  # the outputs that are traced out
    idle: Shape = ()  # the dimension of each added wire
    known: Known = None
    coarsest: float | None = None  # the largest rounding of one gate, in radians, if known

    @staticmethod
    def of(source: Document | Diagram) -> Side:
        """The side with all wires in their own order."""
        document = source if isinstance(source, Document) else Document.of(source)
        inputs, outputs = (tuple(range(len(shape))) for shape in _shapes(document))
        if not (circuit := circuit_of(document)):
            return Side(document, inputs, outputs)
        selects = any(step.kind == "select" for step in circuit.steps)
        known: Known = "contraction" if selects else "isometry"
        return Side(document, inputs, outputs, known=known, coarsest=_coarsest(circuit.bodies))

    def with_diagram(self, diagram: Diagram) -> Side:
        """A side for a changed `diagram`, which has the same rounding and the same norm."""
        document = replace(Document.of(diagram), rounding=self.document.rounding)
        return replace(Side.of(document), known=self.known, coarsest=self.coarsest)

    @property
    def circuit(self) -> GateList | None:
        """The document's gates, on the document's own wires."""
        return circuit_of(self.document)

    @cached_property
    def diagram(self) -> Diagram:
        """The document's diagram on the wires of this side."""
        own = self.document.diagram
        fresh = FreshNames(own.edges if self.idle else ())
        idle = tuple(fresh(f"ancilla{k}") for k in range(len(self.idle)))
        top, bottom = own.inputs + idle, own.outputs + idle
        inputs = tuple(top[wire] for wire in self.inputs)
        outputs = tuple(bottom[wire] for wire in self.outputs)
        if (inputs, outputs) == (own.inputs, own.outputs):
            return own
        generators = (*own.generators, *(ground(bottom[wire]) for wire in self.discarded))
        dimensions = {**own.dimensions, **dict(zip(idle, self.idle, strict=True))}
        return Diagram(inputs, outputs, generators, own.scalar, dimensions)

    @cached_property
    def shape(self) -> tuple[Shape, Shape]:
        """The dimensions of the inputs, and those of the outputs."""
        top, bottom = (shape + self.idle for shape in _shapes(self.document))
        return tuple(top[k] for k in self.inputs), tuple(bottom[k] for k in self.outputs)

    @property
    def exact(self) -> bool:
        return self._contents.exact

    @property
    def variables(self) -> frozenset[Variable]:
        return self._contents.variables

    @property
    def has_ground(self) -> bool:
        return bool(self.discarded) or self._contents.has_ground

    @property
    def on_qubits(self) -> bool:
        inner = () if self.circuit else self.document.diagram.dimensions
        return not inner and set(self.idle) <= {2}

    @property
    def size(self) -> int:
        """The number of gates, or of generators."""
        return len(self.circuit.steps if self.circuit else self.document.diagram.generators)

    @property
    def _contents(self) -> GateList | Diagram:
        return self.circuit or self.document.diagram


def _shapes(document: Document) -> tuple[Shape, Shape]:
    if circuit := circuit_of(document):
        inputs, outputs = circuit.shape
        return (2,) * inputs, (2,) * outputs
    diagram = document.diagram
    return diagram.shape(diagram.inputs), diagram.shape(diagram.outputs)


def _coarsest(bodies: Iterable[Body]) -> float:
    """The largest rounding of a built-in gate among these gates and those that define them."""
    waiting = [body for body in bodies if body.rounding]
    seen, largest = set(waiting), 0.0
    for body in waiting:
        inner = {use.body for use in body.uses if use.body.rounding}
        if not inner:
            largest = max(largest, body.rounding)
        waiting += inner - seen
        seen |= inner
    return largest
