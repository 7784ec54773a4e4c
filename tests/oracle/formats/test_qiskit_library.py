"""Every gate class of Qiskit's library means what `Operator` says, and a circuit its own export."""

import inspect
import random
import warnings

import numpy as np
import pytest

from zxgoi import InvalidInput
from zxgoi_oracle import equiv, evaluate, read, to_numpy

pytest.importorskip("qiskit")
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit import (
    AnnotatedOperation,
    ControlModifier,
    Gate,
    InverseModifier,
    Parameter,
    ParameterVector,
    PowerModifier,
    library,
)
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import (
    Operator,
    Pauli,
    SparseObservable,
    SparsePauliOp,
    random_unitary,
)
from qiskit.synthesis import QDrift

pytestmark = pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
ONE, TWO = (random_unitary(size, seed=1).data for size in (2, 4))
FIELD = SparsePauliOp(["XI", "ZZ", "IY"], [0.3, 1.1, -0.7])
# The arguments of the classes that do not take just angles.
ARGUMENTS = {
    "AndGate": (2, [1, -1]), "OrGate": (2, [-1, 1]), "BitFlipOracleGate": ("a & ~b",),
    "PhaseOracleGate": ("a | b",), "BitwiseXorGate": (2, 1),
    "DiagonalGate": ([1, 1j, -1, np.exp(0.3j)],),
    "ExactReciprocalGate": (2, 0.25), "FullAdderGate": (1,), "HalfAdderGate": (1,),
    "ModularAdderGate": (2,), "MultiplierGate": (1,), "GraphStateGate": ([[0, 1], [1, 0]],),
    "HamiltonianGate": (FIELD.to_matrix(), 0.7), "InnerProductGate": (2,),
    "IntegerComparatorGate": (2, 1), "LinearAmplitudeFunctionGate": (2, 1, 0, (0, 3), (0, 3)),
    "LinearFunction": ([[1, 1], [0, 1]],), "LinearPauliRotationsGate": (2, 0.3, 0.1),
    "MCGupDiag": (ONE, 2, 0, 0),
    "MCMTGate": (library.HGate(), 2, 2), "MCPhaseGate": (0.3, 2), "MCU1Gate": (0.3, 2),
    "MCXGate": (3,), "MCXGrayCode": (3,), "MCXRecursive": (3,), "MCXVChain": (3, True),
    "MSGate": (3, 0.3), "PauliEvolutionGate": (FIELD, 0.7), "PauliGate": ("XYZ",),
    "PauliProductRotationGate": (Pauli("XIY"), 0.3), "PermutationGate": ([1, 2, 0],),
    "PiecewiseChebyshevGate": (np.sqrt, 2, 1), "QFTGate": (3,),
    "PiecewiseLinearPauliRotationsGate": (2, [0, 2], [0.3, 0.5], [0.1, 0.2]),
    "PiecewisePolynomialPauliRotationsGate": (2, [0, 2, 4], [[0.1, 0.3], [0.2, 0.5]]),
    "PolynomialPauliRotationsGate": (2, [0.1, 0.3, 0.2]), "WeightedSumGate": (2, [1, 2]),
    "QuadraticFormGate": (2, [[1, 0], [0, 2]], [1, 1], 1), "StatePreparation": (TWO[:, 0],),
    "Isometry": (TWO[:, :2], 0, 0), "UCGate": ([ONE, ONE.T],), "UCPauliRotGate": ([0.3, 0.5], "X"),
    "UCRXGate": ([0.3, 0.5],), "UCRYGate": ([0.3, 0.5],), "UCRZGate": ([0.3, 0.5],),
    "UniformSuperpositionGate": (3, 2), "UnitaryGate": (TWO,),
}  # fmt: skip
CLASSES = {
    name: kind
    for name, kind in vars(library).items()
    if inspect.isclass(kind) and (issubclass(kind, Gate) or name == "Isometry")
}


def instance(name):
    parameters = inspect.signature(CLASSES[name].__init__).parameters.values()
    count = sum(p.default is p.empty and p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters)
    with warnings.catch_warnings(action="ignore"):
        return CLASSES[name](*ARGUMENTS.get(name, (4.0, 0.5, -0.7, 1.1)[: count - 1]))


def alone(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits[::-1])
    return circuit


def agrees(circuit, reference=None, **options):
    ours = to_numpy(evaluate(read(circuit, **options).diagram, floating=True))
    theirs = Operator(circuit if reference is None else reference).reverse_qargs().data
    return np.allclose(ours, theirs, rtol=0, atol=1e-11)


@pytest.mark.parametrize("name", CLASSES)
def test_gate_class(name):
    gate = instance(name)
    if name == "WeightedSumGate":  # only the transpiler knows it, and `Operator` refuses it too
        with pytest.raises(InvalidInput, match="no definition"):
            read(alone(gate))
        return
    assert agrees(alone(gate))
    if isinstance(gate, Gate) and 0 < gate.num_qubits <= 2:
        modifiers = [PowerModifier(0.5), ControlModifier(1, 0), InverseModifier()]
        assert agrees(alone(AnnotatedOperation(gate, modifiers)))


@pytest.mark.parametrize(
    ("gate", "differs"),
    [
        (library.PauliEvolutionGate(FIELD, 1), True),
        (library.PauliEvolutionGate([SparsePauliOp("X"), SparsePauliOp("Z")], 1), True),
        (library.PauliEvolutionGate(SparseObservable.from_list([("0X", 1), ("+Z", 2)])), True),
        (
            library.PauliEvolutionGate(
                SparsePauliOp(["ZI", "IZ"], [1, 0.37]), synthesis=QDrift(seed=1)
            ),
            True,
        ),
        (library.PauliEvolutionGate(SparsePauliOp(["XX", "YY", "II"], [1e-9, 2, 3]), 1), False),
        (library.PauliEvolutionGate(SparseObservable.from_list([("0X", 1), ("ZX", 2)])), False),
        (library.UnitaryGate(library.RZZGate(2e-5).to_matrix()), True),
        (library.UnitaryGate(TWO), False),
    ],
)
def test_a_definition_that_differs_from_the_matrix_gets_a_note(gate, differs):
    assert agrees(alone(gate))
    assert ["its definition" in note for note in read(alone(gate)).notes] == [True] * differs


def test_a_wide_evolution_is_read_only_if_its_terms_commute():
    chain = [("ZZ", [k, k + 1], 0.5) for k in range(29)]
    time = Parameter("time")

    def evolution(terms):
        return alone(library.PauliEvolutionGate(SparsePauliOp.from_sparse_list(terms, 30), time))

    assert read(evolution(chain)).variables == {"time"}
    with pytest.raises(InvalidInput, match="limit for that is 10 qubits"):
        read(evolution([*chain, ("X", [0], 1)]))


def test_an_evolution_that_does_not_commute_needs_its_time():
    circuit = alone(library.PauliEvolutionGate(FIELD, Parameter("time")))
    with pytest.raises(InvalidInput, match="give a value to time"):
        read(circuit)
    assert agrees(circuit, circuit.assign_parameters([np.pi / 4]), values={"time": "1/4"})


def test_a_users_gate_means_its_matrix():
    class Careless(Gate):
        def __init__(self):
            super().__init__("careless", 1, [])

        def _define(self):
            self.definition = alone(library.RZGate(np.pi))

        def __array__(self, dtype=None, copy=None):
            return np.diag([1, -1 + 0j])

    assert agrees(alone(Careless()))


def test_an_operator_has_qiskits_order():
    circuit = alone(library.CRYGate(0.3))
    assert equiv(Operator(circuit), circuit).ok
    assert not equiv(Operator(circuit).data, circuit).ok


def test_an_input_variable_takes_its_value():
    circuit = QuantumCircuit(1)
    flag, count = circuit.add_input("flag", types.Bool()), circuit.add_input("n", types.Uint(3))
    with circuit.if_test(expr.logic_and(flag, expr.equal(count, 5))):
        circuit.x(0)
    assert agrees(circuit, library.XGate(), values={"flag": 1, "n": 5})
    assert agrees(circuit, library.IGate(), values={"flag": 1, "n": 4})
    with pytest.raises(InvalidInput, match="--set n="):
        read(circuit, values={"flag": 1})


def test_a_while_loop_that_ends():
    circuit, same = QuantumCircuit(1, 1), QuantumCircuit(1, 1)
    circuit.measure(0, 0)
    with circuit.while_loop((circuit.clbits[0], 1)):
        circuit.x(0)
        circuit.measure(0, 0)
    same.reset(0)
    same.measure(0, 0)
    assert evaluate(read(circuit).diagram) == evaluate(read(same).diagram)


def random_program(source):
    """Two measured registers, arithmetic on them, and parameters with awkward names."""
    a, b = ClassicalRegister(source.randint(1, 2), "a"), ClassicalRegister(2, "b")
    circuit = QuantumCircuit(QuantumRegister(3, "q"), a, b)
    names = source.sample(["t", "x", "pi", "in", "θ", "a b", "q", "a", "U", "2nd"], 2)
    angles = [*map(Parameter, names), ParameterVector("v", 1)[0]]
    circuit.measure([0, 1, 1], [a[0], *b])
    v = circuit.add_var("n", expr.cast(b, types.Uint(3)))

    def number(depth):
        if not depth:
            return expr.lift(source.choice([a, b, v]))
        name = source.choice(["add", "sub", "mul", "bit_not", "shift_left", "bit_xor"])
        left = number(depth - 1)
        if name in ("add", "sub", "mul") and source.random() < 0.5:
            return getattr(expr, name)(left, number(0))
        return getattr(expr, name)(left, *[1] * (name != "bit_not"))

    for angle in angles:
        compare = source.choice([expr.equal, expr.less, expr.greater_equal])
        with circuit.if_test(compare(number(source.randint(1, 2)), source.randint(0, 1))):
            circuit.p(angle * source.choice([1, -2, 0.5]), 2)
    return circuit


@pytest.mark.parametrize("seed", range(25))
def test_a_circuit_equals_its_own_export(parse, seed):
    circuit = random_program(random.Random(seed))
    assert equiv(circuit, parse(qasm3.dumps(circuit))).ok, qasm3.dumps(circuit)
