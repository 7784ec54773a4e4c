"""Qiskit's gates that have a matrix of their own.

`Operator` takes such a gate's matrix and passes over its definition, which may be an
approximation, such as one Trotter step. A live gate means what `Operator` says.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from itertools import combinations
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import unitaries
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context

# Their definitions are exact at any size.
_WELL_DEFINED = ("QFTGate", "PauliGate", "PauliProductRotationGate", "_DefinedGate")
_SYNTHESISED = ("UnitaryGate", "HamiltonianGate")  # their definitions are made from the matrix
_SYNTHESIS_QUBITS = 4  # a larger one's definition takes too long to be made just for a note
_SAME, _WORTH_A_NOTE = 1e-13, 1e-10
_AXES = {"X": "X", "+": "X", "-": "X", "Y": "Y", "r": "Y", "l": "Y", "Z": "Z", "0": "Z", "1": "Z"}


def qiskit_class(op: Any) -> str | None:
    """Return the name of a gate's class, if it is Qiskit's. A user may call any gate "h"."""
    kind = getattr(op, "base_class", type(op))
    return str(kind.__name__) if kind.__module__.startswith("qiskit.") else None


def body_of_matrix(op: Any, bound: Mapping[Any, Real], context: Context) -> Body | None:
    """Return the gate that its matrix gives, or None if its definition is to be read.

    `bound` has the counters of loops.
    """
    kind = qiskit_class(op)
    if not _has_matrix(op) or kind in _WELL_DEFINED:
        return None
    if kind == "PauliEvolutionGate" and _is_exact_evolution(op):
        return None
    if op.num_qubits > limits.MAX_MATRIX_QUBITS:
        raise InvalidInput(
            f"the gate means its matrix, and the limit for that is {limits.MAX_MATRIX_QUBITS} "
            "qubits; if you mean its definition, call decompose() first"
        )
    numeric, free = _with_numbers(op, bound, context)
    if (own := _matrix(numeric)) is None:
        return None
    if kind not in _SYNTHESISED or op.num_qubits <= _SYNTHESIS_QUBITS:
        defined = _matrix_of_definition(numeric)
        off = None if defined is None else unitaries.distance(own, defined)
        if off is not None and off < _SAME and kind not in _SYNTHESISED:
            return None
        if off is not None and off > _WORTH_A_NOTE:
            context.assume(
                "its matrix is used, as by Qiskit's Operator; its definition, which transpile and "
                "the exporters use, differs from that",
                f"gate {op.name}",
            )
    if free:
        raise InvalidInput(f"the gate means its matrix, so give a value to {min(free)} (--set)")
    # Doubles lose accuracy in the exponential of a long evolution.
    error = 0.0 if kind == "UnitaryGate" else _SAME
    return unitaries.from_matrix(own, context, error)


def _has_matrix(op: Any) -> bool:
    from qiskit.circuit import Gate

    return hasattr(op, "__array__") or getattr(type(op), "to_matrix", None) not in (
        None,
        Gate.to_matrix,
    )


def _with_numbers(op: Any, bound: Mapping[Any, Real], context: Context) -> tuple[Any, list[str]]:
    """Return the gate with its parameters bound, and the names of those that had no value.

    These get values that are nothing special, at which the definition can be checked.
    """
    from qiskit import QuantumCircuit

    if not any(getattr(value, "parameters", None) for value in op.params):
        return op, []
    circuit = QuantumCircuit(op.num_qubits)
    circuit.append(op, circuit.qubits)
    given = {p: bound.get(p) or Real.parameter(p.name, context) for p in circuit.parameters}
    numbers = {
        p: math.sqrt(0.7 + k) if value.symbolic else float(value.approximately())
        for k, (p, value) in enumerate(given.items())
    }
    free = [p.name for p, value in given.items() if value.symbolic]
    return circuit.assign_parameters(numbers).data[0].operation, free


def _matrix(op: Any) -> unitaries.Matrix | None:
    from qiskit import QiskitError
    from qiskit.quantum_info import Operator

    try:
        with warnings.catch_warnings(action="ignore"):  # SciPy's, on Qiskit's sparse matrices
            return Operator(op.to_matrix()).reverse_qargs().data
    except QiskitError:  # `Operator` then takes the definition too
        return None


def _matrix_of_definition(op: Any) -> unitaries.Matrix | None:
    from qiskit import QiskitError
    from qiskit.quantum_info import Operator

    try:
        definition = op.definition
        if definition is None or definition.num_qubits != op.num_qubits:
            return None
        return Operator(definition).reverse_qargs().data
    except (QiskitError, ValueError):
        return None


def _is_exact_evolution(op: Any) -> bool:
    """Whether a product formula is exact for this evolution, as all its terms commute."""
    if qiskit_class(op.synthesis) not in ("LieTrotter", "SuzukiTrotter"):
        return False
    operators = op.operator if isinstance(op.operator, list) else [op.operator]
    terms = [
        dict(zip(qubits, letters, strict=True))
        for operator in operators
        for letters, qubits, _ in operator.to_sparse_list()
    ]
    if all(_AXES[letter] == "Z" for term in terms for letter in term.values()):
        return True
    return all(_commute(a, b) for a, b in combinations(terms, 2))


def _commute(a: Mapping[int, str], b: Mapping[int, str]) -> bool:
    """Whether two products of Pauli matrices and projectors are seen to commute."""
    crossed = [a[k] + b[k] for k in a.keys() & b.keys() if _AXES[a[k]] != _AXES[b[k]]]
    return len(crossed) % 2 == 0 and not "".join(crossed).strip("XYZ")
