"""The faults found in tools that evaluate diagrams."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from zxgoi.diagram import Diagram
from zxgoi.generators import Kind


@dataclass(frozen=True)
class Finding:
    """A fault in a tool that evaluates diagrams.

    `script` shows the fault without zxgoi. `fits` says whether a diagram, read as pure or as mixed,
    has the pattern that triggers the fault.
    """

    title: str
    peers: tuple[str, ...]
    sketch: str
    mixed: bool
    cause: str
    script: str
    fits: Callable[[Diagram, bool], bool]


_PYTKET = "from pytket.zx import ZXDiagram, ZXType, tensor_eval\n\n"

FINDINGS = (
    Finding(
        "pytket takes a Z spider without legs for its phase",
        ("pytket",),
        "Z(>)",
        False,
        "`tensor_eval` stores 1 at the first index of the spider's tensor and e^(iα) at the last. "
        "Without legs those are the same index, and the second value replaces the first.",
        _PYTKET + "d = ZXDiagram()\nd.add_vertex(ZXType.ZSpider, 0.0)\n"
        "print(tensor_eval.unitary_from_quantum_diagram(d).round(4))",
        lambda d, _: any(g.kind is Kind.Z and not g.legs for g in d.generators),
    ),
    Finding(
        "pytket drops the scalar of a mixed diagram",
        ("pytket",),
        "H(a>b)",
        True,
        "`to_doubled_diagram` does not carry the scalar over, so `tensor_from_mixed_diagram` "
        "lacks it. pytket keeps the normalisation of each Hadamard in that scalar, so a single "
        "H shows it, also when pytket builds the diagram itself.",
        """from pytket import Circuit
from pytket.zx import circuit_to_zx, tensor_eval

d, _ = circuit_to_zx(Circuit(1).H(0))
print(d.scalar, d.to_doubled_diagram().scalar, tensor_eval.tensor_from_mixed_diagram(d).flat[0])""",
        lambda d, mixed: mixed and (d.scalar != 1 or any(g.kind is Kind.H for g in d.generators)),
    ),
    Finding(
        "pytket gives the trace of X as 2",
        ("pytket",),
        "X[1](l>l)",
        False,
        "pytket hands a loop to quimb as a repeated index, and quimb's `full_simplify` changes "
        "the value of an antidiagonal tensor that has one. The script shows it in quimb alone.",
        """import numpy
import quimb.tensor as qtn

net = qtn.TensorNetwork([qtn.Tensor(numpy.array([[0.0, 1.0], [1.0, 0.0]]), inds="aa")])
print(net.contract(output_inds=[]), net.full_simplify("ADCR").contract(output_inds=[]))""",
        lambda d, _: any(g.kind is Kind.X and set(g.inputs) & set(g.outputs) for g in d.generators),
    ),
    Finding(
        "pytket gives NaN for the scalar 0",
        ("pytket",),
        "|a>a; 0",
        False,
        "`tensor_from_quantum_diagram` finds the square root of the scalar by dividing it by "
        "its square root.",
        _PYTKET + "d = ZXDiagram(1, 1, 0, 0)\nd.add_wire(*d.get_boundary())\nd.multiply_scalar(0)\n"
        "print(tensor_eval.unitary_from_quantum_diagram(d).flat[0])",
        lambda d, _: not d.scalar,
    ),
    Finding(
        "pytket cannot evaluate the empty diagram",
        ("pytket",),
        "|>",
        False,
        "It asks quimb to contract a network without tensors.",
        _PYTKET + "print(tensor_eval.unitary_from_quantum_diagram(ZXDiagram()))",
        lambda d, _: not d.generators and not d.edges,
    ),
    Finding(
        "pytket rounds a phase that is very near a multiple of π/4",
        ("pytket",),
        f"X[{2**43 - 1}/{2**43}](>)",
        False,
        "This is a loss of precision, and shows only where the rest cancels. The script prints "
        "the value of a spider whose phase is 2⁻⁴³π short of π, by pytket and in plain doubles.",
        "import cmath\n"
        + _PYTKET
        + """d, phase = ZXDiagram(), 1 - 2**-43
d.add_vertex(ZXType.XSpider, phase)
values = tensor_eval.unitary_from_quantum_diagram(d).flat[0], 1 + cmath.rect(1, cmath.pi * phase)
print(*(f"{abs(value):.0e}" for value in values))""",
        lambda d, _: any(g.phase.constant.denominator >> 40 for g in d.generators),
    ),
    Finding(
        "QuiZX's `to_matrix` fails on two inputs that are joined",
        ("quizx-matrix",),
        "cup(a,b>)",
        False,
        "QuiZX hands the graph to the PyZX that it pins, 0.9.0, whose `tensorfy` cannot take an "
        "edge from one input to another. `full_simp` often leaves such an edge.",
        """import pyzx

g = pyzx.Graph()
g.set_inputs((g.add_vertex(), g.add_vertex()))
g.add_edge(g.inputs())
print(g.to_matrix())""",
        lambda d, _: len(d.inputs) > 1,
    ),
)
