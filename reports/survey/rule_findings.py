"""What PyZX's docs say of the rules that fail, and three of the faults in full."""

_GRAPH_LIKE = "A precondition: it is for graph-like diagrams, which the docs of `simp` omit."
_NO_CONDITION = "A fault: the docs name no condition that excludes this graph."
_BOOLEAN = "A fault in the scalar, on a Boolean phase. The docs do not exclude those."
_PARALLEL = "A limit: the result needs a parallel edge that a simple graph cannot hold."
_MIXED_EDGES = "A limit: it raises on parallel edges of both kinds."
_HADAMARD_LEG = "A fault: it drops the Hadamard on a leg. The docs do not ask for plain edges."
_PAULI_RING = "A fault: its matcher accepts a phase π on the ring, which the result lacks."

# By rule: whether the failure is a fault, judged by the docstrings of the rule and of its module.
NOTES = {
    **dict.fromkeys(("pivot_gadget_simp", "pivot_boundary_simp"), _GRAPH_LIKE),
    **dict.fromkeys(("gadget_simp", "supplementarity_simp"), _GRAPH_LIKE),
    **dict.fromkeys(("lcomp_simp", "id_simp"), _BOOLEAN),
    **dict.fromkeys(("fuse_simp", "hbox_cancel_simp", "elim_FE_simp"), _PARALLEL),
    **dict.fromkeys(("euler_expansion_rewrite", "had_edge_to_hbox_simp"), _MIXED_EDGES),
    **dict.fromkeys(("copy_simp", "push_pauli_rewrite", "hspider_simp"), _NO_CONDITION),
    **dict.fromkeys(("hbox_to_had_edge", "hbox_to_had_edge_simp"), _NO_CONDITION),
    **dict.fromkeys(("hbox_parallel_not_remove_simp", "fuse_1_FE_simp"), _NO_CONDITION),
    **dict.fromkeys(("gadget_phasepoly_simp", "unfuse_n_2FE_simp"), _NO_CONDITION),
    **dict.fromkeys(("zw_bialgebra_simp", "unfuse_2n_FE_simp"), _HADAMARD_LEG),
    **dict.fromkeys(("fuse_4_FE_simp", "fuse_5_FE_simp", "fuse_n_2FE_simp"), _PAULI_RING),
    "recursive_unfuse_FE_simp": _HADAMARD_LEG,
    "color_change_rewrite": "A fault: a loop has two ends at the spider, but is toggled once.",
    "pi_commute_rewrite": "A fault; see below.",
    "z_to_z_box_simp": "A fault; see below. It also raises on two isolated spiders.",
    "zero_hbox_simp": "As documented: it is right only if all neighbours are Z spiders.",
    "just_hpivot_simp": "As documented: it is only to be called through `hpivot_simp`.",
    "unfuse_2n_plus_FE_simp": "A fault: it goes on to spiders with one leg, and divides by 0.",
}

# The title, the cause, and a script that needs only PyZX.
FINDINGS = (
    (
        "`lcomp_simp` and `pivot_simp` never fire on a graph that was read from JSON",
        "`Graph.from_json` stores each vertex type as an integer, and `is_subgraph_graph_like` "
        "compares types with `is`. No map changes, but `full_reduce` then does less, and a test "
        "through JSON tests neither rule. zxgoi's adapters convert the types. The script applies "
        "local complementation to a graph that was read back, and to the graph itself.",
        """from fractions import Fraction
import pyzx

g = pyzx.Graph()
g.add_vertex(pyzx.VertexType.Z, phase=Fraction(1, 2))
print(pyzx.lcomp_simp(pyzx.Graph.from_json(g.to_json())), pyzx.lcomp_simp(g))""",
    ),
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
