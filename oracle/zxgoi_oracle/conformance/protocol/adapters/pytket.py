"""pytket's `ZXDiagram`, evaluated by `pytket.zx.tensor_eval`, and its ZX pass."""

from __future__ import annotations

import cmath
from typing import Any

import sympy  # type: ignore[import-untyped,import-not-found,unused-ignore]
from pytket import Circuit, OpType
from pytket.passes import AutoRebase, ZXGraphlikeOptimisation
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from pytket.zx import QuantumType, ZXDiagram, ZXType, ZXWireType, tensor_eval

from zxgoi.diagram import Diagram
from zxgoi.generators import Generator, Kind
from zxgoi.tensor import Tensor
from zxgoi_oracle.conformance.protocol.adapters import matrix_entries
from zxgoi_oracle.conformance.protocol.messages import Message, Unsupported
from zxgoi_oracle.formats.native.states import Entries

_ZX_GATES = {OpType.Rz, OpType.Rx, OpType.X, OpType.Z, OpType.H, OpType.CZ, OpType.CX}


def by_tensor_eval(diagram: Diagram, mixed: bool) -> Entries:
    converted = to_zx_diagram(diagram)
    if mixed:
        return matrix_entries(_doubled_matrix(converted, diagram), diagram, mixed=True)
    turn = cmath.exp(1j * cmath.phase(complex(diagram.scalar)))  # pytket keeps no global phase
    return matrix_entries(turn * tensor_eval.unitary_from_quantum_diagram(converted), diagram)


def optimised(source: str) -> Message:
    """The pass may leave a permutation of the qubits implicit, which QASM would lose."""
    circuit = circuit_from_qasm_str(source)
    AutoRebase(_ZX_GATES).apply(circuit)
    ZXGraphlikeOptimisation().apply(circuit)
    # Commands name a wire by where it starts.
    starts = {end: start for start, end in circuit.implicit_qubit_permutation().items()}
    place = {qubit: k for k, qubit in enumerate(circuit.qubits)}
    written = Circuit(circuit.n_qubits)
    for command in circuit.get_commands():
        written.add_gate(command.op, [place[qubit] for qubit in command.qubits])
    order = [place[starts[qubit]] for qubit in circuit.qubits]
    return {"result": circuit_to_qasm_str(written), "output_order": order}


def _doubled_matrix(converted: Any, diagram: Diagram) -> Any:
    # The indices come as ket, bra, ket, bra, …, with the inputs first.
    split, end = 2 * len(diagram.inputs), 2 * len(diagram.inputs + diagram.outputs)
    sides = ((split, end), (split + 1, end), (0, split), (1, split))
    order = [axis for start, stop in sides for axis in range(start, stop, 2)]
    tensor = tensor_eval.tensor_from_mixed_diagram(converted)
    return tensor.transpose(order).reshape(4 ** len(diagram.outputs), 4 ** len(diagram.inputs))


def to_zx_diagram(diagram: Diagram) -> Any:
    """Each H is a Hadamard wire. A cup, a cap, or a joint between two H is an identity spider.

    As in pytket's own `circuit_to_zx`, a Hadamard is √2·H and the scalar is that of the
    doubled diagram.
    """
    converted = ZXDiagram(len(diagram.inputs), len(diagram.outputs), 0, 0)
    top = dict(zip(diagram.inputs, converted.get_boundary(ZXType.Input), strict=True))
    bottom = dict(zip(diagram.outputs, converted.get_boundary(ZXType.Output), strict=True))
    gates = [g.legs for g in diagram.generators if g.kind is Kind.H]
    for g in diagram.generators:
        if g.kind is not Kind.H:
            vertex = _vertex(converted, g)
            top |= dict.fromkeys(g.outputs, vertex)
            bottom |= dict.fromkeys(g.inputs, vertex)
    for edge in diagram.edges:
        if edge in top and edge in bottom:
            converted.add_wire(top[edge], bottom[edge])
        elif edge not in top and edge not in bottom:
            top[edge] = bottom[edge] = converted.add_vertex(ZXType.ZSpider, 0.0)
    for above, below in gates:
        converted.add_wire(top[above], bottom[below], ZXWireType.H)
    converted.multiply_scalar(abs(complex(diagram.scalar)) ** 2 / 2 ** len(gates))
    return converted


def _vertex(converted: Any, g: Generator) -> Any:
    if g.kind is Kind.GROUND:
        return converted.add_vertex(ZXType.ZSpider, 0.0, QuantumType.Classical)
    if g.tensor is None:
        kind = ZXType.XSpider if g.kind is Kind.X else ZXType.ZSpider
        return converted.add_vertex(kind, float(g.phase.constant))
    value = g.tensor[(1,) * len(g.legs)]
    if g.tensor != Tensor.h_box(len(g.legs), value):
        raise Unsupported("of the boxes, pytket has only the H-box")
    return converted.add_vertex(ZXType.Hbox, sympy.sympify(complex(value)))
