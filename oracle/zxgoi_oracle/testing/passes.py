"""`QiskitPasses`: find the first wrong pass in a run of Qiskit's transpiler."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from zxgoi.errors import InvalidInput
from zxgoi_oracle.equivalence.api import Settings, equiv
from zxgoi_oracle.equivalence.chains import Chain, equiv_steps
from zxgoi_oracle.formats.common.document import Document, Layout
from zxgoi_oracle.formats.loading import read

# Qiskit's synthesis of two-qubit gates accepts a fidelity of 1 - 1e-9, so it may be off by 4e-5.
_DEFAULTS: Settings = {"up_to": "phase", "tolerance": 1e-4}
_ONLY_FROM_ZERO = (
    "changes the map, but is right if all qubits start in |0⟩, as the pass may assume."
)


class _Stage(NamedTuple):
    """The circuit after the pass of this `name`, and where its qubits enter and leave."""

    name: str
    circuit: Any
    layout: Layout
    from_zero: bool = False  # the pass may assume that all qubits start in |0⟩


class QiskitPasses:
    """A `callback` for Qiskit's `transpile` or `PassManager.run`, for one run on `circuit`.

    It keeps the circuit after each pass, with the layout and the permutations that the property set
    holds at that moment. `check` then compares each with the next.
    """

    def __init__(self, circuit: Any) -> None:
        self._logical = circuit.num_qubits
        unmoved = tuple(range(self._logical))
        start = Layout(unmoved, unmoved, self._logical)
        self._stages = [_Stage("the source", circuit.copy(), start)]
        self._count = -1
        self._is_placed = False  # whether the circuit's qubits are those of the device

    def __call__(self, *, pass_: Any, dag: Any, property_set: Any, count: int, **_: Any) -> None:
        from qiskit.converters import dag_to_circuit

        if count <= self._count:
            raise InvalidInput("a QiskitPasses follows one run on one circuit; make another")
        self._count = count
        self._is_placed |= _has_placed(pass_, dag, property_set)
        circuit, layout = dag_to_circuit(dag), self._layout(dag, property_set)
        stage = _Stage(pass_.name(), circuit, layout, _assumes_zeros(pass_))
        if not _is_same(self._stages[-1], stage, analysis=pass_.is_analysis_pass):
            self._stages.append(stage)

    def check(self, **settings: Unpack[Settings]) -> Chain:
        """Compare the circuit before each pass that changed it with the circuit after that pass.

        The settings are those of `equiv`. By default the circuits are compared up to a phase, and
        to a tolerance of 1e-4. The result's `labels` are the names of the passes.

        Qiskit lets a few passes assume that all qubits start in |0⟩. If such a pass changes the
        map, it is judged on that input alone, and the result's `notes` say so.
        """
        if self._count < 0:
            raise InvalidInput("no pass has run; give this object as `callback`, for one circuit")
        documents = [_document(stage) for stage in self._stages]
        labels = tuple(stage.name for stage in self._stages[1:])
        if not labels:
            labels, documents = ("all passes",), documents * 2
        settings = _DEFAULTS | settings
        chain = equiv_steps(documents, **settings)
        steps, notes = list(chain.steps), []
        for k, stage in enumerate(self._stages[1:]):
            if stage.from_zero and steps[k].witness:
                zeros = settings | {"ancillas": range(self._logical)}
                if step := equiv(documents[k], documents[k + 1], **zeros):
                    steps[k] = step
                    notes.append(f"Step {k + 1} ({stage.name}) {_ONLY_FROM_ZERO}")
        return replace(chain, labels=labels, steps=tuple(steps), notes=tuple(notes))

    def _layout(self, dag: Any, property_set: Any) -> Layout:
        """A layout that has been chosen counts only once the circuit has been placed by it."""
        qubits, inputs = dag.qubits, list(range(dag.num_qubits()))
        if self._is_placed:
            indices = property_set["original_qubit_indices"]
            qubits = sorted(indices, key=indices.get)
            inputs = [property_set["layout"][qubit] for qubit in qubits]
        # Swaps that were elided permute the virtual qubits, and routing the qubits of the device.
        elided, routed = property_set["virtual_permutation_layout"], property_set["final_layout"]
        outputs = list(inputs)
        for k, qubit in enumerate(qubits):
            meant = elided[qubit] if elided is not None and qubit in elided else k
            outputs[meant] = inputs[k] if routed is None else routed[dag.qubits[inputs[k]]]
        return Layout(tuple(inputs), tuple(outputs), self._logical)


def _has_placed(pass_: Any, dag: Any, property_set: Any) -> bool:
    """Whether the pass has put the circuit on the qubits of the device.

    The names of the qubits do not always tell, as the device's register is called q too.
    """
    from qiskit.transpiler.passes import ApplyLayout, SabreLayout

    if (layout := property_set["layout"]) is None:
        return False
    if isinstance(pass_, SabreLayout):
        return not pass_.skip_routing and pass_.routing_pass is None
    return isinstance(pass_, ApplyLayout) or not any(qubit in layout for qubit in dag.qubits)


def _assumes_zeros(pass_: Any) -> bool:
    """`HighLevelSynthesis` uses idle qubits as clean ancillas if `qubits_initially_zero`."""
    flag = getattr(pass_, "qubits_initially_zero", False)
    return bool(flag) or pass_.name() == "RemoveResetInZeroState"


def _is_same(before: _Stage, after: _Stage, *, analysis: bool) -> bool:
    """Qiskit's own `==` is not used, as it allows a small error in angles.

    A custom gate may have changed within, unless the pass only makes an `analysis`.
    """
    a, b = before.circuit, after.circuit
    if (before.layout, a.qubits, a.clbits) != (after.layout, b.qubits, b.clbits):
        return False
    ours, theirs = _instructions(a), _instructions(b)
    is_plain = analysis or all(known for known, *_ in ours)
    return bool(a.global_phase == b.global_phase) and is_plain and ours == theirs


def _instructions(circuit: Any) -> list[tuple[Any, ...]]:
    """For each instruction: whether its name and its angles say all about it, and those values."""
    described = []
    for each in circuit.data:
        known = each.is_standard_gate() or each.name in ("measure", "barrier", "reset", "delay")
        described.append((known, each.name, each.qubits, each.clbits, known and each.params))
    return described


def _document(stage: _Stage) -> Document:
    try:
        document = read(stage.circuit)
    except InvalidInput as error:
        raise InvalidInput(f"the circuit after {stage.name}: {error}") from None
    unmoved = tuple(range(stage.layout.logical))
    is_plain = stage.layout == Layout(unmoved, unmoved, len(unmoved))
    return replace(document, layout=None if is_plain else stage.layout)
