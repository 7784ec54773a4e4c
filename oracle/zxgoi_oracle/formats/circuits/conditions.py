"""Classical conditions. One is computed onto an ancilla, which then controls the branch.

So a branch may overwrite the very bits that chose it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from zxgoi_oracle.formats.circuits.builder import Circuit, Wire

Condition = Callable[[Circuit], Wire]


def branch(
    circuit: Circuit,
    condition: Condition,
    then: Callable[[], None],
    otherwise: Callable[[], None] | None = None,
) -> None:
    circuit.require_mixed("a classical condition")
    with circuit.uncontrolled():
        holds = condition(circuit)
    with circuit.controlled(holds):
        then()
    if otherwise is not None:
        with circuit.uncontrolled():
            circuit.flip(holds)
        with circuit.controlled(holds):
            otherwise()
    circuit.forget(holds)


def equals(bits: Sequence[int], value: int) -> Condition:
    """`bits` count from the first classical bit, and the first of them is the least significant."""

    def compute(circuit: Circuit) -> Wire:
        digits = f"{value:b}"[::-1].ljust(len(bits), "0")
        wanted = {circuit.bits[k]: digit for k, digit in zip(bits, digits, strict=False)}
        if value >> len(bits) or any(d == "1" and circuit.is_zero(b) for b, d in wanted.items()):
            return circuit.ancilla()
        matches = []
        for bit, digit in wanted.items():
            if not circuit.is_zero(bit):
                matches.append(circuit.copy(bit))
                if digit == "0":
                    circuit.flip(matches[-1])
        return _conjunction(circuit, matches)

    return compute


def negation(condition: Condition) -> Condition:
    def compute(circuit: Circuit) -> Wire:
        circuit.flip(wire := condition(circuit))
        return wire

    return compute


def all_of(conditions: Sequence[Condition]) -> Condition:
    return lambda circuit: _conjunction(circuit, [condition(circuit) for condition in conditions])


def any_of(conditions: Sequence[Condition]) -> Condition:
    return negation(all_of([negation(condition) for condition in conditions]))


def parity(conditions: Sequence[Condition]) -> Condition:
    def compute(circuit: Circuit) -> Wire:
        total = conditions[0](circuit)
        for condition in conditions[1:]:
            circuit.flip(total, wire := condition(circuit))
            circuit.forget(wire)
        return total

    return compute


def _conjunction(circuit: Circuit, wires: list[Wire]) -> Wire:
    if len(wires) == 1:
        return wires[0]
    circuit.flip(result := circuit.ancilla(), *wires)
    for wire in wires:
        circuit.forget(wire)
    return result
