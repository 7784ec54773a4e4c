"""A circuit as the list of its gates, from which its diagram is built when somebody asks for it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.numbers.polynomial import Variable
from zxgoi_oracle.formats.circuits.builder import Circuit
from zxgoi_oracle.formats.circuits.logic import Bit, Signal
from zxgoi_oracle.formats.circuits.operations import Body, Wire, Wires
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.support.collector import without_collection
from zxgoi_oracle.support.watching import checkpoint

StepKind = Literal["gate", "measure", "reset", "select", "discard"]

NOTHING = Body()
STEPS_PER_CHECKPOINT = 1 << 10


class Step(NamedTuple):
    """A gate, or something that happens to one qubit: `select` ends the qubit in ⟨0|.

    A statement that stands for several steps, such as a loop, gives them all the same `place`.
    """

    kind: StepKind
    wires: Wires
    body: Body = NOTHING  # the gate's exact operations, and its own `rounding`
    name: str | None = None  # as the source spells it
    place: int = -1  # see `Source`
    when: Bit = True  # the outcomes on which the step happens
    outcome: Signal | None = None  # of a measurement
    bit: int | None = None  # the classical bit that a measurement writes to, if it is known


@dataclass(frozen=True, eq=False, repr=False)
class GateList:
    """A circuit with its loops and branches unrolled. Wire k is named `qubits[k]`.

    The inputs are the qubits that are not `prepared` in |0⟩. The outputs are the qubits in
    `outputs` and then the classical bits, whose last values are `results`.
    """

    qubits: Sequence[str]
    steps: Sequence[Step]
    outputs: Sequence[Wire]
    prepared: frozenset[Wire] = frozenset()
    bits: Sequence[str] = ()
    results: Sequence[Bit] = ()
    source: Source | None = None

    @property
    def shape(self) -> tuple[int, int]:
        """How many inputs and outputs the diagram has."""
        return len(self.qubits) - len(self.prepared), len(self.outputs) + len(self.results)

    @cached_property
    def bodies(self) -> set[Body]:
        return {step.body for step in self.steps}

    @cached_property
    def exact(self) -> bool:
        """Whether no angle was rounded."""
        return all(body.exact for body in self.bodies)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        """Those of the gates. The diagram lacks one that cancels out of the global phase."""
        # Most bodies are one gate with constant angles, and are quicker to look at than to ask.
        terms = (term for body in self.bodies for op in body.operations for term in op.angle.terms)
        own = frozenset(variable for monomial, _ in terms for variable, _ in monomial)
        return own.union(*(body.variables for body in self.bodies if body.uses))

    @cached_property
    def has_ground(self) -> bool:
        kinds = {step.kind for step in self.steps}
        if "measure" in kinds or kinds <= {"gate", "select"}:
            return "measure" in kinds
        return not self.prepared or self.build().has_ground  # an untouched |0⟩ needs no ground

    def build(self) -> Diagram:
        """A new diagram of the circuit. `Document.diagram` keeps the one that it builds."""
        circuit = Circuit(self.qubits, self.bits, self.prepared)
        with without_collection():
            for index, step in enumerate(self.steps):
                if not index % STEPS_PER_CHECKPOINT:
                    checkpoint()
                circuit.label = step.name
                controls = (circuit.wire(step.when),) if isinstance(step.when, Signal) else ()
                if step.kind == "gate":
                    circuit.apply(step.body, step.wires, controls)
                elif step.outcome is not None:
                    circuit.measure(step.wires[0], step.outcome, step.bit, controls)
                else:
                    getattr(circuit, step.kind)(step.wires[0], controls)
            return circuit.diagram(self.outputs, self.results)

    def document(self) -> Document:
        return Document("diagram", Deferred(self), ("diagram",), qubits=len(self.outputs))


class Deferred(Sequence[Diagram]):
    """The `diagrams` of a circuit's document: a tuple of one diagram, built on first use."""

    def __init__(self, circuit: GateList, built: Diagram | None = None) -> None:
        self.circuit, self._built = circuit, built

    def _tuple(self) -> tuple[Diagram]:
        if self._built is None:
            self._built = self.circuit.build()
        return (self._built,)

    def __len__(self) -> int:
        return 1

    def __getitem__(self, index: Any) -> Any:
        return self._tuple()[index]

    def __iter__(self) -> Iterator[Diagram]:
        return iter(self._tuple())

    def __add__(self, other: Sequence[Diagram]) -> tuple[Diagram, ...]:
        return (*self, *other)

    def __radd__(self, other: Sequence[Diagram]) -> tuple[Diagram, ...]:
        return (*other, *self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | Deferred) and self._tuple() == tuple(other)

    def __hash__(self) -> int:
        return hash(self._tuple())

    def __repr__(self) -> str:
        return repr(self._tuple())

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._tuple(),)


def circuit_of(document: Document) -> GateList | None:
    """The gates of a document that was read from a circuit. This builds no diagram."""
    return document.diagrams.circuit if isinstance(document.diagrams, Deferred) else None
