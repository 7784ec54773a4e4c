"""An ordinary optimiser, right up to a phase, in which to plant faults: OpenQASM in and out.

A gate is (name, qubits, angle), with the angle in units of π.
"""

import re
import sys
from fractions import Fraction

HALF = Fraction(1, 2)
NAMED = {"z": 1, "s": HALF, "sdg": -HALF, "t": HALF / 2, "tdg": -HALF / 2}
ROTATIONS = ("rx", "ry", "rz")


def read(text):
    width, gates = int(re.search(r"qreg q\[(\d+)\]", text)[1]), []
    for name, angle, operands in re.findall(r"^(\w+)(?:\((.*)\))? (q.*);", text, re.M)[1:]:
        qubits = tuple(map(int, re.findall(r"\d+", operands)))
        if name in NAMED:
            gates.append(("rz", qubits, Fraction(NAMED[name])))
        elif name in ("x", "y"):
            gates.append((f"r{name}", qubits, Fraction(1)))
        else:
            gates.append((name, qubits, Fraction(angle.replace("*pi", "").replace("pi", "1") or 0)))
    return width, gates


def written(width, gates):
    yield f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{width}];'
    names = {angle % 2: name for name, angle in NAMED.items()}
    for name, qubits, angle in gates:
        if name == "rz" and angle % 2 in names:
            name = names[angle % 2]
        elif name in ROTATIONS:
            name += f"({angle.numerator}*pi/{angle.denominator})"
        yield f"{name} {','.join(f'q[{q}]' for q in qubits)};"


def axis(gate, qubit):
    """The Pauli operator on that qubit with which the gate commutes, if there is one."""
    name, qubits, _ = gate
    if name in ("cx", "ccx"):
        return "x" if qubit == qubits[-1] else "z"
    return {"rx": "x", "ry": "y", "rz": "z", "cz": "z"}.get(name)


def commute(one, other):
    shared = set(one[1]) & set(other[1])
    return all(axis(one, q) and axis(one, q) == axis(other, q) for q in shared)


def place(gate):
    name, qubits, _ = gate
    if name == "cz":
        return sorted(qubits)
    return sorted(qubits[:-1]), qubits[-1]


def cancelled(gates):
    """Each gate moves back past those that it commutes with, until it meets its like."""
    kept = []
    for gate in gates:
        name, qubits, angle = gate
        for at in reversed(range(len(kept))):
            if kept[at][0] == name and place(kept[at]) == place(gate):
                total = (kept[at][2] + angle) % 2
                kept[at : at + 1] = [(name, qubits, total)] if total else []
                break
            if not commute(kept[at], gate):
                kept.append(gate)
                break
        else:
            kept.append(gate)
    return [gate for gate in kept if gate[0] not in ROTATIONS or gate[2] % 2]


def template(first, middle, last):
    """What may replace three gates in a row."""
    name, qubits, angle = middle
    if first == last and first[0] == "h" and first[1][0] in qubits:
        on = first[1][0]
        if name in ("rx", "rz"):
            return [("rz" if name == "rx" else "rx", qubits, angle)]
        if name == "ry":
            return [("ry", qubits, -angle)]
        if name == "cx" and on == qubits[1]:
            return [("cz", qubits, 0)]
        if name == "cz":
            return [("cx", (sum(qubits) - on, on), 0)]
    if first == last and first[0] == "cx":
        control, target = first[1]
        if middle == ("cx", (target, control), 0):
            return [("swap", qubits, 0)]
        if middle == ("rx", (control,), 1):
            return [middle, ("rx", (target,), angle)]
        if middle == ("rz", (target,), 1):
            return [middle, ("rz", (control,), angle)]
        if name == "cx" and qubits[0] == target and qubits[1] != control:
            return [middle, ("cx", (control, qubits[1]), 0)]
    if first == last == ("rx", qubits, 1) and name in ("ry", "rz"):
        return [(name, qubits, -angle)]
    if name == "rx" and first == ("rz", qubits, -HALF) and last == ("rz", qubits, HALF):
        return [("ry", qubits, angle)]
    if name == "h" and first == last and first[:2] == ("rz", qubits) and first[2] % 1 == HALF:
        return [("rx", qubits, -first[2])]
    return None


def templated(gates):
    kept = []
    for gate in gates:
        kept.append(gate)
        if len(kept) >= 3 and (new := template(*kept[-3:])):
            kept[-3:] = new
    return kept


def unswapped(width, gates):
    """Swaps become a renaming, which the fewest swaps undo at the end."""
    where, kept = list(range(width)), []
    for name, qubits, angle in gates:
        if name == "swap":
            a, b = qubits
            where[a], where[b] = where[b], where[a]
        else:
            kept.append((name, tuple(where[q] for q in qubits), angle))
    for q in range(width):
        if where[q] != q:
            kept.append(("swap", (q, where[q]), 0))
            where[where.index(q)], where[q] = where[q], q
    return kept


def folded(width, gates):
    """Phases on the same parity merge. A parity is a set of bits, and bit 0 stands for 1."""
    parity, fresh, first, kept = [2 << q for q in range(width)], width + 1, {}, []
    for gate in gates:
        name, qubits, angle = gate
        target = qubits[-1]
        if name == "rz":
            key, flipped = divmod(parity[target], 2)
            if key in first:
                at, was = first[key]
                kept[at] = (*kept[at][:2], kept[at][2] + (angle if was == flipped else -angle))
                continue
            first[key] = len(kept), flipped
        elif name == "cx":
            parity[target] ^= parity[qubits[0]]
        elif name == "swap":
            parity[target], parity[qubits[0]] = parity[qubits[0]], parity[target]
        elif name in ("rx", "ry") and angle % 2 == 1:
            parity[target] ^= 1
        elif name != "cz":
            parity[target], fresh = 1 << fresh, fresh + 1
        kept.append(gate)
    return kept


def optimised(width, gates):
    while True:
        fewer = cancelled(folded(width, unswapped(width, templated(gates))))
        if len(fewer) >= len(gates):
            return fewer
        gates = fewer


if __name__ == "__main__":
    width, gates = read(sys.stdin.read())
    print("\n".join(written(width, optimised(width, gates))))
