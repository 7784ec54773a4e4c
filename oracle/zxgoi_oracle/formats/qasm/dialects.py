"""What the tools that write OpenQASM add to the language, and how to tell them from a file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.gates import GATES, Gate, canonical
from zxgoi_oracle.formats.circuits.operations import HALF, Sketch, Wire
from zxgoi_oracle.formats.common.context import Context

Writer = Literal["braket", "cirq", "pennylane", "qiskit"]


def _u_of_version_3(c: Sketch, theta: Phase, phi: Phase, lam: Phase, q: Wire) -> None:
    GATES["u"].build(c, theta, phi, lam, q)
    c.phase(theta / 2)


def _u3_of_version_3(c: Sketch, theta: Phase, phi: Phase, lam: Phase, q: Wire) -> None:
    GATES["u"].build(c, theta, phi, lam, q)
    c.phase((phi + lam) / -2)


def _phase_on(first: int, second: int) -> Gate:
    """Return the gate that puts a phase on the basis state with these two bits."""

    def build(c: Sketch, angle: Phase, a: Wire, b: Wire) -> None:
        zeros = [wire for wire, bit in ((a, first), (b, second)) if not bit]
        with c.uncontrolled():
            for wire in zeros:
                c.flip(wire)
        c.phase(angle, a, b)
        with c.uncontrolled():
            for wire in zeros:
                c.flip(wire)

    return Gate(1, 2, build)


def _phased_swap(c: Sketch, angle: Phase, a: Wire, b: Wire) -> None:
    c.phase(angle, a)
    c.phase(angle, b)
    c.phase(angle * -2, a, b)
    c.swap(a, b)


def _gpi(c: Sketch, phi: Phase, q: Wire) -> None:
    c.phase(-phi, q)
    c.flip(q)
    c.phase(phi, q)


def _molmer_sorensen(c: Sketch, phi: Phase, psi: Phase, theta: Phase, a: Wire, b: Wire) -> None:
    c.phase(-phi, a)
    c.phase(-psi, b)
    GATES["rxx"].build(c, theta, a, b)
    c.phase(phi, a)
    c.phase(psi, b)


def _xy(c: Sketch, theta: Phase, a: Wire, b: Wire) -> None:
    GATES["xx_plus_yy"].build(c, -theta, Phase(), a, b)


_BRAKET_NAMES = {
    "i": "id", "si": "sdg", "ti": "tdg", "v": "sx", "vi": "sxdg", "phaseshift": "p", "prx": "r",
    "cnot": "cx", "cv": "csx", "cphaseshift": "cp", "xx": "rxx", "yy": "ryy", "zz": "rzz",
    "ccnot": "ccx",
}  # fmt: skip
# Amazon Braket includes no file. Its other gates have Qiskit's names and matrices.
OF_BRAKET = {own: GATES[name] for own, name in _BRAKET_NAMES.items()} | {
    "cphaseshift00": _phase_on(0, 0),
    "cphaseshift01": _phase_on(0, 1),
    "cphaseshift10": _phase_on(1, 0),
    "pswap": Gate(1, 2, _phased_swap),
    "xy": Gate(1, 2, _xy),
    "gpi": Gate(1, 1, _gpi),
    "gpi2": GATES["r"].bound(HALF),
    "ms": Gate(3, 2, _molmer_sorensen),
}
OF_PENNYLANE = {"gphase": Gate(1, 0, lambda c, angle: c.phase(-angle))}
OF_THE_SPECIFICATION = {
    "U": Gate(3, 1, _u_of_version_3),
    "u3": Gate(3, 1, _u3_of_version_3),
    "u2": Gate(3, 1, _u3_of_version_3).bound(HALF),
}
_OF_QUANTINUUM = {
    "Rz": GATES["rz"],
    "U1q": GATES["r"],
    "ZZ": GATES["rzz"].bound(HALF),
    "RZZ": GATES["rzz"],
    "Rxxyyzz": Gate(3, 2, canonical),
}
_HINTS = {"sleep": GATES["delay"]} | {
    f"{name}{size}": Gate(0, size, lambda *_: None)
    for name in ("order", "group")
    for size in range(2, 21)
}
# The files that a program may include, with the gates that each adds to those always known.
LIBRARIES: dict[str, dict[str, Gate]] = {
    "qelib1.inc": {},
    "stdgates.inc": {},
    "hqslib1.inc": _OF_QUANTINUUM,
    "hqslib1_dev.inc": _OF_QUANTINUUM | _HINTS,
}

# Version 2 has no gphase. PennyLane writes it with qubits, or with a space where they would be.
_PENNYLANE_PHASE = re.compile(r"gphase\([^();]*+\)(?:\s++q\[| ;[ \t]*+\n)")
_BRAKET_ONLY = re.compile(rf"#pragma braket|^(?:.* @ )?(?:{'|'.join(OF_BRAKET)})[ (]", re.M)
_BRAKET_HEAD = re.compile(
    r"OPENQASM 3.0;\n(?:input float \w+;\n)*(?:bit\[\d+\] b;\n)?qubit\[\d+\] q;\n"
)
# Qiskit writes no comment, constant or subroutine, and gives a variable its value separately.
_NEVER_BY_QISKIT = re.compile(r"//|/\*|\b(?:const|def) |int\[\d+\] \w+ *=")


def writer_of(text: str, words: Sequence[str], version: int) -> Writer | None:
    """Return the tool that seems to have written a file, if that bears on its meaning."""
    if text.startswith("// Generated from Cirq"):
        return "cirq"
    if version == 2:
        return "pennylane" if _PENNYLANE_PHASE.search(text) else None
    if "include" not in words:
        return "braket" if _BRAKET_HEAD.match(text) or _BRAKET_ONLY.search(text) else None
    is_qiskits = text.startswith('OPENQASM 3.0;\ninclude "') and "uint[" in text
    return "qiskit" if is_qiskits and not _NEVER_BY_QISKIT.search(text) else None


def gates_of(
    words: Sequence[str], version: int, writer: Writer | None, context: Context
) -> dict[str, Gate]:
    """Return the gates that a file may use beyond Qiskit's, or that mean something else in it."""
    gates: dict[str, Gate] = {}
    if context.dialect("braket") or (version == 3 and "include" not in words):
        gates |= OF_BRAKET
    if version == 2 and (context.dialect("pennylane", "openqasm3") or writer) == "pennylane":
        gates |= OF_PENNYLANE
    if version == 3 and context.dialect("openqasm3"):
        gates |= OF_THE_SPECIFICATION
    return gates
