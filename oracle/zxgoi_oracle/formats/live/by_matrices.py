"""Gates of a library that we keep no table for. The library itself says what each one is."""

from __future__ import annotations

import cmath
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import unitaries
from zxgoi_oracle.formats.circuits.operations import Body, Use
from zxgoi_oracle.formats.circuits.program import Program, require_size
from zxgoi_oracle.formats.common import limits

_AT_ONCE = 3  # qubits; a gate on more is simpler by its parts than by its matrix
_CHECKED = 8  # qubits; up to here its parts are held against its matrix
_SAME = 1e-12


class Controlled(NamedTuple):
    """`base` acts if the `controls` are in one of the basis states that `states` lists."""

    base: Any
    controls: Sequence[Hashable]
    states: Iterable[Sequence[Any]]


class GateReader(ABC):
    """Turns the library's operations into bodies. A subclass asks the library about them."""

    def __init__(self, program: Program) -> None:
        self.program, self.context = program, program.context
        self._known: dict[tuple[bytes, bool], Body] = {}

    @abstractmethod
    def qubits(self, op: Any) -> Sequence[Hashable]:
        """Return an operation's qubits, the most significant of its matrix first."""

    @abstractmethod
    def controlled(self, op: Any) -> Controlled | None: ...

    @abstractmethod
    def matrix(self, op: Any) -> unitaries.Matrix | None: ...

    @abstractmethod
    def parts(self, op: Any) -> Sequence[Any] | None:
        """Return the library's decomposition, which may have another global phase."""

    @abstractmethod
    def is_exact(self, op: Any) -> bool:
        """Whether no rounded number goes into the operation's matrix."""

    def body(self, op: Any, depth: int = 0) -> Body:
        """Return the gate, on the wires 0, 1, … in the order of its qubits."""
        limits.require(depth, limits.MAX_NESTING, "levels of nesting")
        self.program.step()
        wire = {qubit: k for k, qubit in enumerate(self.qubits(op))}
        if controlled := self.controlled(op):
            base, controls, states = controlled
            wires = tuple(wire[qubit] for qubit in (*controls, *self.qubits(base)))
            inner = self.body(base, depth + 1)
            return Body(uses=[Use(inner, wires, tuple(map(bool, bits))) for bits in states])
        if len(wire) <= _AT_ONCE and (own := self.matrix(op)) is not None:
            return self._of_matrix(op, own)
        parts = self.parts(op)
        if parts is not None and all(q in wire for part in parts for q in self.qubits(part)):
            uses = [
                Use(self.body(part, depth + 1), tuple(wire[q] for q in self.qubits(part)))
                for part in parts
            ]
            require_size((whole := Body(uses=uses)).cost)
            return self._checked(op, whole, len(wire))
        unitaries.require_small(len(wire))
        if (own := self.matrix(op)) is None:
            raise InvalidInput("it has neither a unitary matrix nor parts on its own qubits")
        return self._of_matrix(op, own)

    def _of_matrix(self, op: Any, own: unitaries.Matrix) -> Body:
        own = np.asarray(own)
        if own.shape != (1 << len(self.qubits(op)),) * 2:
            raise InvalidInput(f"its matrix has the shape {own.shape}; give one gate on qubits")
        if (key := (own.tobytes(), self.is_exact(op))) not in self._known:
            # A matrix of single precision is known less well than `from_matrix` assumes.
            error = np.finfo(np.result_type(own, 1.0)).eps * len(own)
            self._known[key] = unitaries.from_matrix(own, self.context, float(error), key[1])
        return self._known[key]

    def _checked(self, op: Any, whole: Body, qubits: int) -> Body:
        """Return a gate by its parts if they give its matrix, mending their global phase."""
        if qubits > _CHECKED or whole.variables:
            self.context.assume(
                f"a gate on over {_CHECKED} qubits, or with symbols, is read from its "
                "decomposition, which may have another global phase than its matrix"
            )
            return whole
        if (own := self.matrix(op)) is None:
            return whole
        found = unitaries.matrix(whole, qubits)
        if unitaries.distance(found, own) < _SAME:
            return whole
        factor = cmath.rect(1, cmath.phase(np.vdot(found, own)))
        if unitaries.distance(found * factor, own) >= _SAME:
            return self._of_matrix(op, own)
        phase = unitaries.from_matrix([[factor]], self.context, _SAME, whole.exact)
        return Body(uses=[*whole.uses, Use(phase, ())])
