"""PennyLane's tapes. Each gate is read from the matrix that PennyLane gives it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any

import pennylane as qml

from zxgoi.diagram import FreshNames
from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import logic, unitaries
from zxgoi_oracle.formats.circuits.logic import Bit
from zxgoi_oracle.formats.circuits.program import Program
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.live.by_matrices import Controlled, GateReader


def read_pennylane(tape: Any, context: Context) -> Document:
    program, labels, fresh = Program(context), _in_order(tape, context), FreshNames()
    names = [f"q[{w}]" if isinstance(w, int) else str(w).replace(".", "_") for w in labels]
    wires = program.add_qubits([fresh(name or "q") for name in names])
    reader = _Reader(program, dict(zip(labels, wires, strict=True)))
    with qml.QueuingManager.stop_recording():  # or decompositions would join the caller's tape
        for index, op in enumerate(tape.operations):
            program.label, program.place = op.name, index
            try:
                reader.operation(op)
            except InvalidInput as error:
                raise InvalidInput(f"operation {index} ({op.name}): {error}") from None
    if tape.measurements:
        context.assume("the tape's final measurements, such as expval, are no part of the map")
    return program.document(Source("pennylane"))


def _in_order(tape: Any, context: Context) -> list[Any]:
    """Return the wires sorted by their labels. A transform may change the order of first use."""
    used = [*tape.wires]
    ordered = sorted(used, key=lambda w: (0, w, "") if isinstance(w, int) else (1, 0, str(w)))
    if ordered != used:
        context.assume(
            "the wires are in the order of their labels; tape.wires and to_openqasm have them "
            "in the order of first use"
        )
    return ordered


class _Reader(GateReader):
    def __init__(self, program: Program, wires: dict[Any, int]) -> None:
        super().__init__(program)
        self.wires = wires
        self.outcomes: dict[Any, Bit] = {}

    def operation(self, op: Any) -> None:
        program, wires = self.program, tuple(self.wires[label] for label in op.wires)
        if isinstance(op, qml.ops.Conditional):
            program.branch(self._holds(op.meas_val), partial(self.operation, op.base))
        elif op.name in ("MidMeasure", "MidMeasureMP"):
            if op.postselect is not None:
                raise InvalidInput("a measurement with postselection is not supported")
            (place,) = program.add_bits(1, [f"mcms[{len(program.memory)}]"])
            self.outcomes[op] = program.measure(wires[0], place)
            program.store(place, self.outcomes[op])
            if op.reset:
                program.reset(*wires)
        else:
            if isinstance(op, qml.operation.StatePrepBase):
                self.context.assume(
                    "it prepares its state from |0⟩; on other inputs it acts as its decomposition",
                    op.name,
                )
            program.apply(self.body(op), wires)

    def _holds(self, value: Any) -> Bit:
        """Return a function of outcomes, from its values on all of them."""
        if any(measurement not in self.outcomes for measurement in value.measurements):
            raise InvalidInput("it depends on a measurement that is not on the tape before it")
        bits = [self.outcomes[measurement] for measurement in value.measurements]
        limits.require(len(bits), limits.MAX_TABLE_BITS, "bits in a table")
        rows = (row[::-1] for row in product((0, 1), repeat=len(bits)))
        return logic.looked_up([bool(value.processing_fn(*row)) for row in rows], bits)

    def qubits(self, op: Any) -> Sequence[Any]:
        return [*op.wires]

    def controlled(self, op: Any) -> Controlled | None:
        if not isinstance(op, qml.ops.Controlled):
            return None
        return Controlled(op.base, op.control_wires, [op.control_values])

    def matrix(self, op: Any) -> unitaries.Matrix | None:
        return qml.math.unwrap([op.matrix()])[0] if op.has_matrix else None

    def parts(self, op: Any) -> Sequence[Any] | None:
        return [*op.decomposition()] if op.has_decomposition else None

    def is_exact(self, op: Any) -> bool:
        inner = [op.base] if hasattr(op, "base") else getattr(op, "operands", ())
        is_plain = not op.data and unitaries.is_short(getattr(op, "z", 1))
        return (
            is_plain
            and type(op).__module__.startswith("pennylane.")
            and all(map(self.is_exact, inner))
        )
