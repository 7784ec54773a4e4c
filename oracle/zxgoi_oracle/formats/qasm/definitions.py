"""Gates as OpenQASM knows them: built in, or defined by a body of other gates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.builder import Circuit, Wire
from zxgoi_oracle.formats.circuits.gates import Gate, with_controls
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.expressions import Expression, evaluate


class Definition(NamedTuple):
    angles: int
    qubits: int
    body: Gate | Sequence[tuple[Call, Sequence[int]]] | None  # an opaque gate has none
    cost: int = 1  # the gates that it expands to, known before any is built
    depth: int = 0


class Call(NamedTuple):
    name: str
    gate: Definition
    angles: Sequence[Expression]
    controls: Sequence[bool]  # the bit that each `ctrl @` or `negctrl @` asks for

    @property
    def cost(self) -> int:
        """Long expressions and operand lists count too, as they are worked through every time."""
        size = sum(map(len, self.angles)) + self.gate.qubits
        return self.gate.cost * (1 + len(self.controls)) + size // 16

    def apply(
        self, circuit: Circuit, context: Context, scope: Sequence[Real], qubits: Sequence[Wire]
    ) -> None:
        angles = [evaluate(expression, scope) for expression in self.angles]
        if not self.controls:
            self._expand(circuit, context, angles, qubits)
            return
        controls, targets = zip(qubits, self.controls, strict=False), qubits[len(self.controls) :]
        with_controls(circuit, [*controls], lambda: self._expand(circuit, context, angles, targets))

    def _expand(
        self, circuit: Circuit, context: Context, angles: Sequence[Real], qubits: Sequence[Wire]
    ) -> None:
        body = self.gate.body
        if body is None:
            raise InvalidInput(f"the gate {self.name} is opaque, so its matrix is unknown")
        if isinstance(body, Gate):
            body.build(circuit, *[angle.angle(context) for angle in angles], *qubits)
            return
        for call, places in body:
            call.apply(circuit, context, angles, [qubits[place] for place in places])
