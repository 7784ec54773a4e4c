"""A random circuit equals what other tools make of it, and a changed copy does not."""

import io
import random
import re
from fractions import Fraction
from itertools import permutations

import pytest

from zxgoi_oracle import equiv, read

pyzx = pytest.importorskip("pyzx")
pytest.importorskip("qiskit")
from qiskit import qasm2, qasm3, transpile  # noqa: E402
from qiskit.circuit.library import real_amplitudes, zz_feature_map  # noqa: E402
from qiskit.circuit.random import random_circuit  # noqa: E402
from qiskit.transpiler import CouplingMap  # noqa: E402


def routed(circuit, seed):
    line, gates = CouplingMap.from_line(circuit.num_qubits + 2), ["rz", "sx", "x", "cx"]
    return transpile(
        circuit, coupling_map=line, basis_gates=gates, optimization_level=seed, seed_transpiler=seed
    )


WAYS = {
    "qasm2": lambda circuit, _: io.StringIO(qasm2.dumps(circuit)),
    "qasm3": lambda circuit, _: io.StringIO(qasm3.dumps(circuit)),
    "transpile": routed,
}


def check(source, written, changed):
    assert equiv(read(source), read(written), up_to="phase").ok
    verdict = equiv(read(source), read(changed), up_to="phase")
    assert not verdict.ok
    assert not verdict.doubt


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("way", WAYS)
def test_through_qiskit(way, seed):
    circuit = random_circuit(3, 4, max_operands=3, seed=seed)
    changed = circuit.copy()
    changed.rx(0.01, seed % 3)
    check(circuit, WAYS[way](circuit, seed), WAYS[way](changed, seed))


@pytest.mark.parametrize("seed", range(4))
def test_through_pyzx(seed):
    source, circuit = random.Random(seed), pyzx.Circuit(3)
    for _ in range(8):
        a, b = source.sample(range(3), 2)
        circuit.add_gate("CNOT", a, b)
        circuit.add_gate(source.choice(["ZPhase", "XPhase"]), a, Fraction(1, source.randint(3, 7)))
    written = circuit.to_qasm()
    check(circuit, io.StringIO(written), io.StringIO(f"{written}rz(0.001) q[1];"))


@pytest.mark.parametrize("writer", ["to_qc", "to_quipper"])
def test_through_pyzx_as_a_netlist(writer):
    circuit = pyzx.generate.CNOT_HAD_PHASE_circuit(4, 40, seed=1)
    changed = circuit.copy()
    changed.add_gate("T", 2)
    check(circuit, *(io.StringIO(getattr(c, writer)()) for c in (circuit, changed)))


@pytest.mark.parametrize("make", [zz_feature_map, real_amplitudes])
def test_vectors_of_parameters_through_qiskits_exporter(make):
    circuit = make(2, reps=1)
    written = qasm3.dumps(circuit)
    first, second = re.findall(r"input float\[64\] (\w+);", written)[:2]
    for pair in permutations([circuit, read(io.StringIO(written))]):
        verdict = equiv(*pair)
        assert verdict.ok
        assert f"{first} is taken as {circuit.parameters[0].name} and so on" in str(verdict)
    check(circuit, io.StringIO(written), io.StringIO(written.replace(f"{first})", f"{second})")))
