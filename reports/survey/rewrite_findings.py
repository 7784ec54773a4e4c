"""The faults found in tools that rewrite graphs or circuits."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from reports.survey.tools import TIMEOUT
from zxgoi_oracle.conformance.protocol.messages import Promise
from zxgoi_oracle.conformance.rewriting.judge import judged
from zxgoi_oracle.conformance.suite.runner import Case


class Finding(NamedTuple):
    """A fault in a rewriter.

    `script` shows the fault without zxgoi. `fits` says whether a failed case has its symptoms.
    """

    title: str
    peers: tuple[str, ...]
    cause: str
    script: str
    fits: Callable[[Case], bool] | None = None  # None if no adapter meets it


# After its first run, `fuzz` stops sending this gate: its known fault would hide all others.
OMITTED_GATE = {"quizx-extract": "swap"}


def _is_nearly_right(case: Case) -> bool:
    answer, promise = case.reply and case.reply.answer, Promise("qasm", tolerance=1e-4)
    found = judged(case.vector.request["source"], answer or {}, promise, TIMEOUT)
    return not found.fault and not found.doubt


def _says(*phrases: str) -> Callable[[Case], bool]:
    return lambda case: any(phrase in case.message for phrase in phrases)


_QASM = """head = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2];'\n"""

FINDINGS = (
    Finding(
        "Qiskit's `transpile` approximates, also at `approximation_degree=1.0`",
        ("qiskit", "qiskit-routed"),
        "This is a trade-off more than a fault, but an exact comparison meets it. From level 2 on, "
        "blocks on two qubits are synthesised anew. `TwoQubitWeylDecomposition` takes a block for "
        "a more symmetric one if the fidelity is at least 1 - 10⁻⁹, which moves entries by far "
        "more than 10⁻⁹. The failures listed here pass with `--tolerance 1e-4`. The script prints "
        "the largest error of an entry at levels 1 and 2.",
        """from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import Operator

c = QuantumCircuit(2)
c.rxx(1, 0, 1)
c.ryy(1 + 2e-5, 0, 1)
options = {"basis_gates": ["rz", "sx", "x", "cz"], "approximation_degree": 1.0}
results = (Operator(transpile(c, optimization_level=k, **options)) for k in (1, 2))
print(*(f"{abs((result - Operator(c)).data).max():.0e}" for result in results))""",
        _is_nearly_right,
    ),
    Finding(
        "pytket 2.18.3 has a wrong ZX pass",
        ("pytket-zx",),
        "`fuzz` finds this unaided: it gets no hint, and no option but the seed. The symptom and "
        "the versions are those of "
        "[a report to tket](https://github.com/Quantinuum/tket/issues/2236); "
        "we did not trace the cause. The pass does not always give one result for one circuit, "
        "so shrinking may stop early, and the script counts the wrong results among 100. Its "
        "circuit is a find of `fuzz`, and needs its two idle qubits.",
        """import numpy
from pytket import Circuit
from pytket.passes import ZXGraphlikeOptimisation

wrong = 0
for _ in range(100):
    c = Circuit(4).CX(2, 3).Rz(0.25, 3).CX(2, 3)
    before = c.get_unitary()
    ZXGraphlikeOptimisation().apply(c)
    wrong += abs(numpy.vdot(before, c.get_unitary())) < 15.99
print(wrong)""",
        _says("the map changes:", "the outputs change"),
    ),
    Finding(
        "QuiZX's scalar overflows to NaN, and underflows to 0",
        ("quizx-simplify",),
        "This is why QuiZX's scalars differ from PyZX's on large circuits, and the fault is "
        "QuiZX's. It keeps a scalar as four doubles, and multiplies them by each power of √2 as it "
        "comes, where PyZX keeps the exponent as an integer. Past 2^1023 they are infinite, and "
        "then NaN, however small the final value. A thousand random Clifford gates on ten qubits "
        "can be enough. Below 2^-1074 they are 0, without a warning. The script prints QuiZX's "
        "and PyZX's ⟨0…0|C|0…0⟩ for two circuits where that is 1. QuiZX's repository has had "
        "another type of scalar since commit d6b63cb, which we did not run.",
        r"""import pyzx, quizx


def amplitudes(qubits, gates):
    text = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n{gates}'
    graphs = quizx.qasm(text), pyzx.Circuit.from_qasm(text).to_graph()
    for g, simplify in zip(graphs, (quizx.full_simp, pyzx.full_reduce)):
        g.apply_state("0" * qubits)
        g.apply_effect("0" * qubits)
        simplify(g)
        yield round(abs(g.scalar.to_number()), 4)


print([*amplitudes(2, "cz q[0],q[1];\n" * 2048)], [*amplitudes(1075, "z q[0];")])""",
        _says("the scalar is"),
    ),
    Finding(
        "QuiZX fuses phase gadgets that have other neighbours",
        ("quizx-simplify",),
        "`fuse_gadgets`, which `full_simp` calls, compares only those neighbours of a gadget's "
        "centre that are Z spiders behind a Hadamard edge. It passes over any other, such as an "
        "output, where it should leave the gadget alone. In the script two gadgets share a "
        "spider, and an output on one of them loses its edge.",
        """from fractions import Fraction
import quizx

g = quizx.VecGraph()
out, spider, one, other = (g.add_vertex(kind) for kind in (0, 1, 1, 1))
g.set_outputs([out])
g.add_edge((other, out), 1)
for centre in (one, other):
    g.add_edges([(centre, spider), (centre, g.add_vertex(1, phase=Fraction(1, 4)))], 2)
before = g.vertex_degree(out)
quizx.fuse_gadgets(g)
print(before, g.vertex_degree(out))""",
        _says("the map changes:", "has no edge"),
    ),
    Finding(
        "QuiZX loses swaps",
        ("quizx-extract",),
        "To make the graph of a circuit, a `swap` renames the two qubits for the gates after it, "
        "but the outputs keep their old order. After its first run, `fuzz` sent no more swaps.",
        "import quizx\n\n"
        + _QASM
        + """g = quizx.qasm(head + "swap q[0],q[1];")
print(g.to_matrix().real.astype(int).tolist())""",
        lambda case: "outputs change" in case.message and "swap" in case.vector.request["source"],
    ),
    Finding(
        "QuiZX loses the qubits of a circuit without gates",
        ("quizx-extract",),
        "Its reader of OpenQASM gives such a circuit no wires. The script counts the inputs "
        "without a gate and with one.",
        "import quizx\n\n"
        + _QASM
        + """print(quizx.qasm(head).num_inputs(), quizx.qasm(head + "z q[0];").num_inputs())""",
        _says("to 0 → 0"),
    ),
    Finding(
        "QuiZX's copies lose the scalar, and its JSON rounds it",
        ("quizx-simplify",),
        "These two were seen in the source, and no adapter runs them. Either makes a scalar "
        "differ from PyZX's. `copy()` keeps neither the scalar nor the inputs and outputs, which "
        "`clone()` keeps. `Scalar.to_json()` rounds the phase to a denominator of at most 256.",
        "import cmath, quizx\n\n"
        + _QASM
        + """g = quizx.qasm(head + "cz q[0],q[1];")
s = quizx.Scalar.from_json(quizx.Scalar.complex(cmath.rect(1, 0.001)).to_json())
print(g.scalar.to_number(), g.copy().scalar.to_number(), g.copy().inputs(), s.to_number())""",
    ),
)
