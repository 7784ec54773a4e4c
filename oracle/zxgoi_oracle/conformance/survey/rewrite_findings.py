"""The faults found in rewriters, for `reports/conformance.md`."""

from __future__ import annotations

from collections.abc import Callable
from io import StringIO
from typing import NamedTuple

from zxgoi_oracle.conformance.suite.runner import Case
from zxgoi_oracle.formats.loading import load


class Finding(NamedTuple):
    """`script` shows the fault with the tool alone. `fits` tells the failures of its shape."""

    title: str
    peers: tuple[str, ...]
    cause: str
    script: str
    fits: Callable[[Case], bool]


# After its first run `fuzz` does without this gate, whose known fault would hide all others.
SPARED = {"quizx-extract": "swap"}


def _is_factor_off_clifford_t(case: Case) -> bool:
    generators = load(StringIO(case.vector.request["source"])).generators
    return "by a factor" in case.message and any(
        4 % g.phase.constant.denominator for g in generators
    )


def _changes_the_map(case: Case) -> bool:
    return case.message.startswith(("the map changes:", "the outputs change"))


_QASM = """head = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2];'\n"""

FINDINGS = (
    Finding(
        "PyZX's `full_reduce` leaves a wrong scalar",
        ("pyzx-reduce",),
        "This is [the cosine without its π](#pyzx-takes-the-cosine-of-a-phase-without-its-π) "
        "again. The script prints the value before and after.",
        """from fractions import Fraction
import pyzx

g = pyzx.Graph()
a = g.add_vertex(pyzx.VertexType.Z, phase=Fraction(1, 3))
b = g.add_vertex(pyzx.VertexType.Z)
c = g.add_vertex(pyzx.VertexType.X, phase=Fraction(5, 3))
g.add_edges([(a, b), (b, c)])
before = g.to_matrix(strategy="naive")
pyzx.full_reduce(g)
print(before.round(4), g.to_matrix(strategy="naive").round(4))""",
        _is_factor_off_clifford_t,
    ),
    Finding(
        "pytket 2.18.3 has a wrong ZX pass",
        ("pytket-zx",),
        "The result has another unitary. The symptom and the versions are those of "
        "[a report to tket](https://github.com/Quantinuum/tket/issues/2236); we did not trace the "
        "cause. The pass does not always give the same result for a circuit, so the script counts "
        "the wrong ones among 200. Its circuit is a variant of a find of `fuzz`, and fails more "
        "often.",
        """import numpy
from pytket import Circuit, OpType as Op
from pytket.passes import AutoRebase, ZXGraphlikeOptimisation

wrong = 0
for _ in range(200):
    c = Circuit(4).CCX(2, 3, 1).CX(2, 1).X(2).H(1)
    before = c.get_unitary()
    AutoRebase({Op.Rz, Op.Rx, Op.X, Op.Z, Op.H, Op.CZ, Op.CX}).apply(c)
    ZXGraphlikeOptimisation().apply(c)
    wrong += abs(numpy.vdot(before, c.get_unitary())) < 15.99
print(wrong)""",
        _changes_the_map,
    ),
    Finding(
        "QuiZX's scalar overflows, and becomes NaN",
        ("quizx-simplify",),
        "QuiZX keeps a scalar as four doubles, and multiplies them by each power of √2 as it "
        "comes. Past 2^1023 that is infinite, and NaN after the next product, however small the "
        "final value. PyZX keeps the exponent as an integer. So where their scalars differ on a "
        "large circuit, the fault is QuiZX's. The script's circuit is the identity. QuiZX's "
        "repository has had another type of scalar since commit d6b63cb, which we did not run.",
        "import pyzx, quizx\n\n"
        + _QASM
        + """text = head + "cz q[0],q[1];" * 2048
quizx.full_simp(q := quizx.qasm(text))
pyzx.full_reduce(p := pyzx.Circuit.from_qasm(text.replace(";", ";\\n")).to_graph())
print(q.scalar.to_number(), round(abs(p.scalar.to_number()), 4))""",
        lambda case: "the scalar is" in case.message,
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
        lambda case: "generators" in case.vector.request["source"],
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
        lambda case: _changes_the_map(case) and "swap" in case.vector.request["source"],
    ),
    Finding(
        "QuiZX's copies lose the scalar, and its JSON rounds it",
        ("quizx-simplify",),
        "These two were seen in the source, and no adapter runs them. Either makes a scalar "
        "differ from PyZX's. `copy()` keeps neither the scalar nor the inputs and outputs, as "
        "`clone()` does. `Scalar.to_json()` rounds the phase to a denominator of at most 256.",
        "import cmath, quizx\n\n"
        + _QASM
        + """g = quizx.qasm(head + "cz q[0],q[1];")
s = quizx.Scalar.from_json(quizx.Scalar.complex(cmath.rect(1, 0.001)).to_json())
print(g.scalar.to_number(), g.copy().scalar.to_number(), g.copy().inputs(), s.to_number())""",
        lambda case: False,
    ),
)
