"""Circuits as lists of gates, which is how they are made and shrunk."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.gates import GATES

BASIC = ("h", "x", "z", "s", "sdg", "t", "tdg", "rz", "cx", "cz")
FURTHER = ("y", "rx", "ry", "swap", "ccx")
WITHOUT_BOXES = (*BASIC, "y", "rx", "ry", "swap")


class Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angles: tuple[Fraction, ...] = ()  # in units of π

    def __str__(self) -> str:
        angles = f"({','.join(map(_angle_text, self.angles))})" if self.angles else ""
        return f"{self.name}{angles} {','.join(f'q[{q}]' for q in self.qubits)};"

    def inverse(self) -> Gate:
        """Right for the usual gates. For others it is a near miss, which serves as well."""
        name = self.name.removesuffix("dg") if "dg" in self.name else f"{self.name}dg"
        return Gate(
            name if name in GATES else self.name, self.qubits, tuple(-a for a in self.angles)
        )

    def moved(self, places: Mapping[int, int] | Sequence[int]) -> Gate:
        return self._replace(qubits=tuple(places[q] for q in self.qubits))


class Circuit(NamedTuple):
    """
    >>> print(Circuit(2, (Gate("rz", (1,), (Fraction(-3, 4),)), Gate("cx", (1, 0)))).qasm(), end="")
    OPENQASM 2.0;
    include "qelib1.inc";
    qreg q[2];
    rz(-3*pi/4) q[1];
    cx q[1],q[0];
    """

    qubits: int
    gates: tuple[Gate, ...]

    @property
    def names(self) -> set[str]:
        return {gate.name for gate in self.gates}

    def qasm(self) -> str:
        head = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{self.qubits}];"]
        return "".join(f"{line}\n" for line in (*head, *self.gates))


def arity(name: str) -> tuple[int, int]:
    """How many qubits and angles the gate takes."""
    if name not in GATES or not GATES[name].qubits:
        known = ", ".join(sorted(name for name, gate in GATES.items() if gate.qubits))
        raise InvalidInput(f"there is no gate {name!r}; the gates are {known}")
    return GATES[name].qubits, GATES[name].angles


def plain(name: str) -> Gate:
    qubits, angles = arity(name)
    return Gate(name, tuple(range(qubits)), (Fraction(1, 4),) * angles)


def inverse(gates: Sequence[Gate]) -> list[Gate]:
    return [gate.inverse() for gate in reversed(gates)]


def one_of_each(names: Iterable[str]) -> Circuit:
    gates = tuple(map(plain, names))
    return Circuit(max(len(gate.qubits) for gate in gates), gates)


def spelt(text: str, angle: Fraction = Fraction(0)) -> Iterator[Gate]:
    """A gate is its name, a dot, and a digit for each qubit. `-` before it inverts it.

    >>> print(*spelt("cx.10 -rz.0", Fraction(1, 3)))
    cx q[1],q[0]; rz(-pi/3) q[0];
    """
    for word in text.split():
        name, qubits = word.lstrip("-").split(".")
        gate = Gate(name, tuple(map(int, qubits)), (angle,) * arity(name)[1])
        yield gate.inverse() if word.startswith("-") else gate


def _angle_text(angle: Fraction) -> str:
    top = {0: "0", 1: "pi", -1: "-pi"}.get(angle.numerator, f"{angle.numerator}*pi")
    return top if angle.denominator == 1 else f"{top}/{angle.denominator}"
