"""Cirq, PennyLane and the Braket SDK against their own matrices. A test skips without its tool."""

import inspect
import warnings

import numpy as np
import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import equiv, evaluate, read, to_numpy

ANGLES = (4.0, 0.5, -0.7, 1.1, 0.2)


def ours(document):
    return to_numpy(evaluate(document.diagram, floating=True))


def close(a, b, up_to_phase=False, within=1e-11):
    factor = np.exp(1j * np.angle(np.vdot(a, b))) if up_to_phase else 1
    return np.allclose(a * factor, b, rtol=0, atol=within)


def haar(size):
    source = np.random.default_rng(0)
    return np.linalg.qr(source.normal(size=(size, size)) + 1j * source.normal(size=(size, size)))[0]


def test_every_gate_that_braket_exports(parse):
    circuits = pytest.importorskip("braket.circuits")
    found = [circuits.Gate.Unitary(haar(4))]
    for name, kind in vars(circuits.gates).items():
        is_gate = inspect.isclass(kind) and kind.__module__ == circuits.gates.__name__
        if is_gate and name not in ("Unitary", "PulseGate"):
            found.append(kind(*ANGLES[: len(inspect.signature(kind).parameters)]))
    assert len(found) >= 39
    for gate in found:
        size = gate.qubit_count
        for modifiers in ({}, {"control": [size], "control_state": [0]}, {"power": -0.5}):
            if modifiers and gate.name == "Unitary":
                continue  # Braket exports no modifiers with it
            circuit = circuits.Circuit().i(range(size + 1))
            circuit.add(circuits.Instruction(gate, range(size)[::-1], **modifiers))
            if "power" in modifiers:  # Braket's root of −1 hangs on the last bit, so take it twice
                circuit.add(circuits.Instruction(gate, range(size)[::-1], **modifiers))
            text = circuit.to_ir(circuits.serialization.IRType.OPENQASM).source
            expected = circuits.Circuit().i(range(size + 1))
            if "control" in modifiers:
                block = expected.add(circuits.Instruction(gate, range(size)[::-1])).to_unitary()
                on_zero = np.diag([1, 0] * 2**size)
                expected = block @ on_zero + np.eye(len(block)) - on_zero
            else:
                expected = expected.add(circuits.Instruction(gate, range(size)[::-1])).to_unitary()
                expected = expected.conj().T if modifiers else expected
            assert close(ours(parse(text, unitary=True)), expected), text


def gates_of_cirq(cirq):
    plain = [gate for gate in vars(cirq).values() if isinstance(gate, cirq.Gate)]
    plain = [gate for gate in plain if cirq.has_unitary(gate)]
    powers = [gate**t for gate in plain if isinstance(gate, cirq.EigenGate) for t in (0.25, -0.3)]
    return [
        *plain, *powers, cirq.rx(0.3), cirq.ry(4.0), cirq.rz(-7.0), cirq.ms(0.3), cirq.givens(0.3),
        cirq.XPowGate(exponent=0.3, global_shift=0.2), cirq.FSimGate(0.3, 0.5),
        cirq.PhasedXPowGate(phase_exponent=0.3, exponent=0.7), cirq.PhasedFSimGate(*ANGLES),
        cirq.PhasedXZGate(x_exponent=0.3, z_exponent=0.5, axis_phase_exponent=0.7),
        cirq.PhasedISwapPowGate(phase_exponent=0.3, exponent=0.7), cirq.MatrixGate(haar(2)),
        cirq.MatrixGate(haar(4)), cirq.MatrixGate(haar(16)), cirq.QuantumFourierTransformGate(4),
        cirq.DiagonalGate(np.arange(16.0) ** 2), cirq.TwoQubitDiagonalGate(ANGLES[:4]),
        cirq.ThreeQubitDiagonalGate(np.arange(8.0) ** 2), cirq.QubitPermutationGate([1, 2, 3, 0]),
        cirq.PhaseGradientGate(num_qubits=4, exponent=0.3), cirq.IdentityGate(4),
        cirq.DensePauliString("XYZI", coefficient=1j), cirq.ParallelGate(cirq.H, 4),
        cirq.PauliStringPhasorGate(cirq.DensePauliString("XYZX"), exponent_neg=0.3),
        cirq.ControlledGate(cirq.Y**0.3, control_values=[0, (0, 1), 1]),
        cirq.ControlledGate(cirq.rz(0.3), control_values=cirq.SumOfProducts([[0, 1], [1, 0]])),
        cirq.SingleQubitCliffordGate.X_sqrt, cirq.WaitGate(cirq.Duration(nanos=1)),
        cirq.UniformSuperpositionGate(3, 2), cirq.BooleanHamiltonianGate(["a", "b"], ["a^b"], 0.3),
    ]  # fmt: skip


def test_the_gates_of_cirq_live_and_as_it_exports_them(parse):
    cirq = pytest.importorskip("cirq")
    exported = 0
    for gate in gates_of_cirq(cirq):
        circuit = cirq.Circuit(gate.on(*cirq.LineQubit.range(gate.num_qubits())[::-1]))
        assert close(ours(read(circuit)), circuit.unitary()), gate
        # Cirq 1.7 exports the controlled H of that one gate wrongly, as its own importer shows.
        for version in () if isinstance(gate, cirq.UniformSuperpositionGate) else ("2.0", "3.0"):
            try:
                with warnings.catch_warnings(action="ignore"):
                    text = circuit.to_qasm(version=version)
            except ValueError:
                continue
            exported += 1
            assert close(ours(parse(text)), circuit.unitary(), True, 1e-7), gate
    assert exported > 100


def test_a_cirq_circuit_with_exact_exponents_is_exact(parse):
    cirq = pytest.importorskip("cirq")
    a, b, c = cirq.LineQubit.range(3)
    inner = cirq.FrozenCircuit(cirq.T(a), cirq.CZ(a, b) ** 0.125)
    circuit = cirq.Circuit(
        cirq.H(b).with_tags("tag"),
        cirq.CircuitOperation(inner, repetitions=2),
        cirq.CCX(a, b, c),
        cirq.global_phase_operation(1j),
    )
    same = "OPENQASM 3; qubit[3] q; h q[1]; s q[0]; cp(pi/4) q[0], q[1]; ccx q[0], q[1], q[2];"
    assert evaluate(read(circuit).diagram) == evaluate(parse(same + "gphase(pi/2);").diagram)
    for gate in (cirq.X**0.3, cirq.Z**2.0**-60, cirq.MatrixGate(cirq.unitary(cirq.H))):
        assert not read(cirq.Circuit(gate.on(a))).diagram.exact


def test_symbols_in_cirq():
    cirq, sympy = pytest.importorskip("cirq"), pytest.importorskip("sympy")
    (a, b), t = cirq.LineQubit.range(2), sympy.Symbol("t")
    circuit = cirq.Circuit(
        cirq.rx(t).on(a), cirq.ry(2 * t + 0.3).on(b), cirq.CZ(a, b) ** t, cirq.H(a) ** (t / 2),
        cirq.ISWAP(a, b) ** t, cirq.rz(t).on(b).controlled_by(a), cirq.FSimGate(t, 0.3).on(a, b),
    )  # fmt: skip
    assert read(circuit).variables == {"t"}
    resolved = cirq.resolve_parameters(circuit, {"t": np.pi / 5})
    assert close(ours(read(circuit, values={"t": "1/5"})), resolved.unitary())
    assert read(cirq.Circuit(cirq.rz(t).on(a), cirq.rx(t).on(a))).diagram.exact


def test_measurements_and_conditions_in_cirq():
    cirq, sympy = pytest.importorskip("cirq"), pytest.importorskip("sympy")
    q = cirq.LineQubit.range(5)
    rest = cirq.Circuit(
        cirq.measure(q[0], q[1], key="m", invert_mask=(False, True)),
        cirq.X(q[2]).with_classical_controls("m"),
        cirq.X(q[3]).with_classical_controls(sympy.Eq(sympy.Symbol("m"), 2)),
        cirq.X(q[4]).with_classical_controls(cirq.BitMaskKeyCondition("m", bitmask=1)),
        cirq.reset(q[0]),
        cirq.measure(*q, key="all"),
    )
    for bits in ("00", "01", "10", "11"):
        start = cirq.Circuit(
            cirq.X(qubit) for qubit, bit in zip(q, bits, strict=False) if bit == "1"
        )
        run = cirq.Simulator().run(start + rest).measurements
        expected = "".join(str(bit) for key in ("all", "m", "all") for bit in run[key][0])
        ((out, _),) = evaluate(read(rest).diagram, input=bits + "000").entries
        assert out == f"{expected}|{expected}"
    with pytest.raises(InvalidInput, match=r"operation 0 .*unitary"):
        read(cirq.Circuit(cirq.depolarize(0.1).on(q[0])))


def operations_of_pennylane(qml):
    found = []
    for kind in {
        getattr(qml, name)
        for name in qml.ops.qubit.__ops__ | {*qml.ops.op_math.controlled_qubit_ops}
        if hasattr(qml, name)
    }:
        sizes = kind.num_wires, getattr(kind, "num_params", None)
        if all(isinstance(size, int) for size in sizes) and kind is not qml.QubitDensityMatrix:
            found.append(kind(*ANGLES[: sizes[1]], wires=range(sizes[0])[::-1]))
    assert len(found) > 45
    return [
        *found, qml.GlobalPhase(0.3, wires=0), qml.GlobalPhase(0.3), qml.MultiRZ(0.3, [0, 2, 1, 3]),
        qml.PauliRot(0.3, "XYZX", range(4)), qml.QubitUnitary(haar(4), [1, 0]), qml.QFT(range(4)),
        qml.DiagonalQubitUnitary(np.exp(1j * np.arange(4)), [0, 1]), qml.PCPhase(0.3, 3, [0, 1]),
        qml.MultiControlledX([2, 0, 1, 3], [0, 1, 0]), qml.ctrl(qml.RX(0.3, 0), [2, 1], [0, 1]),
        qml.adjoint(qml.SX(0)), qml.pow(qml.S(0), 0.5), qml.prod(qml.X(0), qml.H(0), qml.T(1)),
        qml.ctrl(qml.GlobalPhase(0.3), 0), qml.Identity(0), qml.GroverOperator(range(4)),
        qml.evolve(qml.X(0) + qml.Z(0) @ qml.Z(1), 0.3), qml.Permute([1, 2, 0], range(3)),
    ]  # fmt: skip


def test_the_gates_of_pennylane_live_and_as_it_exports_them(parse):
    qml = pytest.importorskip("pennylane")
    exported = 0
    for op in operations_of_pennylane(qml):
        wires = range(max(len(op.wires), 1))
        tape = qml.tape.QuantumScript([*map(qml.Identity, wires), op])
        expected = qml.matrix(tape, wire_order=wires)
        assert close(ours(read(tape)), expected), op
        try:
            with warnings.catch_warnings(action="ignore"):
                text = qml.to_openqasm(tape)
        except ValueError:
            continue
        exported += 1
        assert close(ours(parse(text, unitary=True)), expected), text
    assert exported > 55


def test_measurements_and_wires_in_pennylane(parse):
    qml = pytest.importorskip("pennylane")
    with qml.queuing.AnnotatedQueue() as queue:
        qml.Hadamard("b")
        first, second = qml.measure("b", reset=True), qml.measure("a")
        qml.cond(first & ~second, qml.T)("c")
        qml.expval(qml.Z("c"))
    document = read(qml.tape.QuantumScript.from_queue(queue))
    same = """OPENQASM 3; qubit a; qubit b; qubit c; bit[2] m;
        h b; m[0] = measure b; reset b; m[1] = measure a; if (m[0] && !m[1]) t c;"""
    assert equiv(document, parse(same)).ok
    assert document.diagram.exact
    assert [("labels" in note, "expval" in note) for note in document.notes] == [(1, 0), (0, 1)]
    for op in (qml.BitFlip(0.1, 0), qml.RX([0.1, 0.2], 0), qml.Hermitian(np.diag([1, 2]), 0)):
        with pytest.raises(InvalidInput, match="operation 0"):
            read(qml.tape.QuantumScript([op]))
