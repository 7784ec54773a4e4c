"""`QiskitPasses` passes Qiskit's own runs, and names a planted pass wherever it stands."""

import pytest

from zxgoi import InvalidInput
from zxgoi_oracle.testing import QiskitPasses

qiskit = pytest.importorskip("qiskit")
transpiler = pytest.importorskip("qiskit.transpiler")


def source(measured=()):
    """Two swaps make a 3-cycle, which is not its own inverse. Diagonal gates come last."""
    c = qiskit.QuantumCircuit(5, len(measured))
    c.h(0), c.swap(0, 1), c.t(1), c.swap(1, 3), c.cx(0, 4), c.cp(0.3, 3, 2), c.cx(4, 1)
    c.ccx(0, 2, 4), c.ry(0.2, 3), c.cx(2, 1), c.cx(3, 4), c.cz(0, 3), c.rz(0.4, 1)
    for bit, qubit in enumerate(measured):
        c.measure(qubit, bit)
    return c


def manager(level, width=7, **options):
    return transpiler.generate_preset_pass_manager(
        level,
        coupling_map=transpiler.CouplingMap.from_line(width),
        basis_gates=["rz", "sx", "x", "cx"],
        seed_transpiler=1,
        **options,
    )


def checked(circuit, run, **settings):
    passes = QiskitPasses(circuit)
    run.run(circuit, callback=passes)
    return passes.check(**settings)


class DropsAGate(transpiler.TransformationPass):
    def run(self, dag):
        dag.remove_op_node(dag.named_nodes("cx")[1])
        return dag


class TurnsALittle(transpiler.TransformationPass):
    def run(self, dag):
        node = dag.named_nodes("rz", "ry")[0]
        dag.substitute_node(node, type(node.op)(node.op.params[0] + 0.002))
        return dag


class ForgetsTheRouting(transpiler.AnalysisPass):
    def run(self, dag):
        self.property_set["final_layout"] = None


@pytest.mark.parametrize("level", range(4))
@pytest.mark.parametrize(("width", "measured"), [(5, ()), (7, ()), (5, (1, 3)), (7, range(5))])
def test_correct_runs_pass(level, width, measured):
    chain = checked(source(measured), manager(level, width))
    assert chain, chain
    assert not chain.notes
    assert {"SabreLayout", "SabreSwap"} & set(chain.labels)
    assert ("ElidePermutations" in chain.labels) == (level > 1)
    assert ("RemoveDiagonalGatesBeforeMeasure" in chain.labels) == (level > 1 and bool(measured))


@pytest.mark.parametrize(
    "options",
    [
        {"initial_layout": [4, 0, 2, 1, 3]},
        {"layout_method": "dense", "routing_method": "basic"},
        {"layout_method": "sabre", "routing_method": "lookahead"},
    ],
)
def test_a_layout_counts_only_once_it_is_applied(options):
    assert checked(source(), manager(2, 5, **options))


@pytest.mark.parametrize("level", range(4))
@pytest.mark.parametrize("stage", ["pre_init", "post_routing", "post_scheduling"])
@pytest.mark.parametrize("wrong", [DropsAGate, TurnsALittle])
def test_a_planted_pass_is_named(level, stage, wrong):
    run = manager(level)
    setattr(run, stage, transpiler.PassManager([wrong()]))
    chain = checked(source(range(5) if level % 2 else ()), run)
    assert str(chain).endswith(f"({wrong.__name__}) is the first wrong one")
    assert sum(not step for step in chain.steps) == 1


def test_a_pass_that_spoils_only_the_property_set_is_named():
    run = manager(1)
    run.post_routing = transpiler.PassManager([ForgetsTheRouting()])
    assert str(checked(source(), run)).endswith("(ForgetsTheRouting) is the first wrong one")


def test_synthesis_may_take_idle_qubits_as_clean_ancillas_and_the_result_says_so():
    circuit = qiskit.QuantumCircuit(7)
    circuit.h(range(4))
    circuit.mcx([0, 1, 2, 3], 4)
    chain = checked(circuit, manager(1))
    assert chain
    assert "(HighLevelSynthesis) changes the map, but is right if all qubits" in str(chain)
    strict = checked(circuit, manager(1, qubits_initially_zero=False))
    assert (strict.ok, strict.notes) == (True, ())


def test_a_pass_that_assumes_zeros_must_still_be_right_on_them():
    wrong = DropsAGate()
    wrong.qubits_initially_zero = True
    circuit = qiskit.QuantumCircuit(3)
    circuit.h(0), circuit.cx(0, 1), circuit.cx(1, 2)
    assert checked(circuit, transpiler.PassManager([wrong])).first_wrong == 1


def test_a_pass_that_keeps_only_the_bits_needs_measured():
    from qiskit.transpiler.passes import OptimizeSwapBeforeMeasure

    circuit = qiskit.QuantumCircuit(2, 2)
    circuit.h(0), circuit.swap(0, 1), circuit.measure([0, 1], [0, 1])
    run = transpiler.PassManager([OptimizeSwapBeforeMeasure()])
    assert (checked(circuit, run).ok, checked(circuit, run, measured=True).ok) == (False, True)


def test_it_follows_exactly_one_run():
    passes = QiskitPasses(circuit := source())
    with pytest.raises(InvalidInput, match="no pass has run"):
        passes.check()
    manager(0).run(circuit, callback=passes)
    with pytest.raises(InvalidInput, match="one run"):
        manager(0).run(circuit, callback=passes)
