"""What PyZX's docs say of the rules that fail, and two of the faults in full."""

# By rule: whether the failure is a fault, judged by the docstrings of the rule and of its module.
NOTES: dict[str, str] = {}

# The title, the cause, and a script that needs only PyZX.
FINDINGS = (
    (
        "`pi_commute_rewrite` inserts X(0) for X(π)",
        "The rule negates a spider's phase, and must put X(π) on each of its legs. Where no "
        "neighbour can take the π, `unsafe_pi_commute` adds an X spider without a phase. It also "
        "leaves out the scalar e^(iα). Its docs name no condition but that the vertex is a spider. "
        "The script applies it to one T gate, and prints the phases and the new diagonal.",
        """import pyzx

c = pyzx.Circuit(1)
c.add_gate("T", 0)
pyzx.simplify.pi_commute_rewrite.apply(g := c.to_graph(), 1)
print(*(g.phase(v) for v in g.vertices() if g.type(v)), g.to_matrix().diagonal().round(4))""",
    ),
    (
        "`z_to_z_box_simp` loses the phase of a spider without legs",
        "The rule moves the phase into the box's label and calls `remove_isolated_vertices`. That "
        "function knows no Z-boxes, and takes an isolated one for a spider of phase 0. Other rules "
        "that call it fail on boxes in the same way. The script prints the value before and after.",
        """from fractions import Fraction
import pyzx

g = pyzx.Graph()
g.add_vertex(pyzx.VertexType.Z, phase=Fraction(1, 4))
before = g.to_matrix(strategy="naive")
pyzx.simplify.z_to_z_box_simp(g)
print(before.round(4), g.to_matrix(strategy="naive").round(4))""",
    ),
)
