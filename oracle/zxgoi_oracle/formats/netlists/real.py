"""RevLib's `.real`, with the quantum gates that MQT's tools added to it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.circuits.gates import GATES, Gate
from zxgoi_oracle.formats.circuits.operations import HALF, Body, Sketch, Use, Wire
from zxgoi_oracle.formats.circuits.program import Program
from zxgoi_oracle.formats.circuits.radians import PI, literal
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decimals import DECIMAL
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.netlists.lines import Line, numbered, on_line, placed


def _peres(inverse: bool, mirrored: bool) -> Gate:
    """Return the Peres gate less its control: a CNOT from the first wire, then a NOT on that."""

    def build(c: Sketch, a: Wire, b: Wire) -> None:
        a, b = (b, a) if mirrored else (a, b)
        for wires in ((b, a), (a,))[:: -1 if inverse else 1]:
            c.flip(*wires)

    return Gate(0, 2, build)


def _table(gates: Mapping[str, Gate]) -> dict[str, Gate]:
    return {name: gate for names, gate in gates.items() for name in names.split()}


# The last wires of a line are the gate's own, and any before them are controls.
_GATES = _table({
    "t n c x": GATES["x"], "f if": GATES["swap"], "v": GATES["sx"], "v+ vi vp": GATES["sxdg"],
    "p": _peres(False, False), "p+ pi": _peres(True, False), "0 id": GATES["id"], "h": GATES["h"],
    "y": GATES["y"], "z": GATES["z"], "s": GATES["s"], "s+ si sp": GATES["sdg"], "q": GATES["p"],
    "rx": GATES["rx"], "ry": GATES["ry"], "rz": GATES["rz"],
})  # fmt: skip
_OF_MQT = _table({
    "v": GATES["rx"].bound(HALF), "v+ vi vp": GATES["rx"].bound(-HALF),
    "p": _peres(False, True), "p+ pi": _peres(True, True),
})  # fmt: skip
_NOTES = {
    "v": "V is the root of NOT, as in RevLib; with --dialect mqt it is rx(π/2), as in MQT",
    "p": "the Peres gate p a b c adds a·b to c and a to b, as in RevLib; with --dialect mqt it "
    "adds a·c to b and a to c, as in MQT",
}
_HEADERS = (".version", ".numvars", ".variables", ".inputs", ".outputs", ".constants", ".garbage")
_WITHOUT_EFFECT = (".inputbus", ".outputbus", ".state")
_GATE = re.compile(rf"(0|[a-z]++\+?)([0-9]{{0,9}})(?::([-+]?)({DECIMAL}))?")


@dataclass
class _Circuit:
    """The whole file, or a module in it."""

    headers: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    wires: dict[str, Wire] = field(default_factory=dict)
    gates: list[tuple[int, str, Use]] = field(default_factory=list)  # with their lines and names

    def marks(self, header: str, allowed: str) -> str:
        """Return a header's character for each wire."""
        number, words = self.headers.get(header, (0, ["-" * len(self.wires)]))
        if len(marks := "".join(words)) != len(self.wires) or {*marks} - {*allowed}:
            raise InvalidInput(
                f"line {number}: {header} needs one of {', '.join(allowed)} for each of "
                f"{counted(len(self.wires), 'wire')}"
            )
        return marks


def read_real(text: str, context: Context) -> Document:
    lines = _lines(text)
    circuit = _Reader(lines, context).circuit(0)
    for number, line in lines:
        raise InvalidInput(f"line {number}: expected nothing after .end, found {line[:30]!r}")
    constants, garbage = circuit.marks(".constants", "-01"), circuit.marks(".garbage", "-1")
    program = Program(context)
    program.add_qubits([*circuit.wires])
    for name, wire in circuit.wires.items():
        if constants[wire] == "1":
            context.assume("its constant 1 is read as an ancilla in |0⟩ and a NOT", f"wire {name}")
            program.label, program.place = "t1", circuit.headers[".constants"][0]
            program.apply(GATES["x"].body([], context), (wire,))
    place = on_line(0)
    with place:
        for place.number, program.label, use in circuit.gates:
            program.place = place.number
            program.use(use)
    _note_renamed_outputs(circuit, garbage, context)
    return replace(
        program.document(Source("real", text)),
        ancillas=tuple(wire for wire, mark in enumerate(constants) if mark != "-"),
        discards=tuple(wire for wire, mark in enumerate(garbage) if mark != "-"),
    )


def _lines(text: str) -> Iterator[Line]:
    for number, raw in enumerate(text.split("\n"), 1):
        if line := raw.partition("#")[0].strip():
            yield number, line


def _note_renamed_outputs(circuit: _Circuit, garbage: str, context: Context) -> None:
    inputs, outputs = (circuit.headers.get(h, (0, []))[1] for h in (".inputs", ".outputs"))
    known = {*inputs} - {"0", "1"}
    pairs = zip(inputs, outputs, garbage, strict=False)
    if any(mark == "-" and own != label and label in known for own, label, mark in pairs):
        context.assume("the wires are in the order of .variables, whatever .outputs calls them")


class _Reader:
    def __init__(self, lines: Iterator[Line], context: Context) -> None:
        self.lines, self.context = lines, context
        self.modules: dict[str, tuple[Body, int]] = {}  # with their numbers of wires
        self.bodies: dict[str, tuple[Body, int, int | None]] = {}

    def circuit(self, depth: int) -> _Circuit:
        """Read the lines up to and with the next `.end`."""
        limits.require(depth, limits.MAX_NESTING, "levels of nesting")
        circuit, known = _Circuit(), dict[str, tuple[str, Use]]()
        begin = self._headers(circuit, depth)
        for number, line in self.lines:
            if line.lower() == ".end":
                return circuit
            if line not in known:
                with on_line(number):
                    known[line] = self._gate(line, circuit.wires)
            circuit.gates.append((number, *known[line]))
        raise InvalidInput(f"line {begin}: this .begin has no .end")

    def _headers(self, circuit: _Circuit, depth: int) -> int:
        """Read the lines up to `.begin`, and return its number."""
        number = 0
        for number, line in self.lines:
            first, *words = line.split()
            with on_line(number):
                if (word := first.lower()) == ".begin":
                    _require_wires(circuit)
                    return number
                if word == ".module":
                    self._module(words, depth)
                elif word == ".define":  # it describes a gate, but does not say what the gate does
                    if not any(rest.lower() == ".enddefine" for _, rest in self.lines):
                        raise InvalidInput("this .define has no .enddefine")
                elif word in _HEADERS:
                    if circuit.headers.setdefault(word, (number, words))[0] != number:
                        raise InvalidInput(f"there is already a {word} line")
                    circuit.wires = numbered(words) if word == ".variables" else circuit.wires
                elif word not in _WITHOUT_EFFECT:
                    raise InvalidInput(
                        f"expected a header such as .variables, or .begin, found {first[:30]!r}"
                    )
        raise InvalidInput(f"line {number}: the file ends before its .begin")

    def _module(self, words: list[str], depth: int) -> None:
        if len(words) != 1:
            raise InvalidInput("a .module needs a name, and must be written out in this file")
        inner = self.circuit(depth + 1)
        limits.require(len(self.modules), limits.MAX_NESTING, "modules")
        self.modules[words[0]] = Body(uses=[use for _, _, use in inner.gates]), len(inner.wires)

    def _gate(self, line: str, wires: Mapping[str, Wire]) -> tuple[str, Use]:
        name, *operands = line.split()
        body, own = self.modules.get(name) or self._known(name.lower(), len(operands))
        if len(operands) < own:
            raise InvalidInput(
                f"{name} acts on at least {counted(own, 'wire')}, not {len(operands)}"
            )
        signed = [(word.removeprefix("-"), not word.startswith("-")) for word in operands]
        return name, placed(name, body, own, signed, wires)

    def _known(self, word: str, count: int) -> tuple[Body, int]:
        """Return the gate of a word such as `t3` or `q2:4`, whose angle is π/4, and its size."""
        if word not in self.bodies:
            if (found := _GATE.fullmatch(word)) is None or found[1] not in _GATES:
                raise InvalidInput(f"there is no gate {word[:30]}")
            name, size, sign, divisor = found.groups()
            dialect = self.context.dialect("revlib", "mqt")
            if name in _OF_MQT and not dialect:
                self.context.assume(_NOTES[name[0]])
            gate = (_GATES | _OF_MQT if dialect == "mqt" else _GATES)[name]
            if gate.angles != (divisor is not None):
                raise InvalidInput(
                    "q, rx, ry and rz, and only they, take a divisor of π, as in q1:4"
                )
            angles = (
                [(-PI if sign == "-" else PI) / literal(divisor, self.context)] if divisor else []
            )
            self.bodies[word] = (
                gate.body(angles, self.context),
                gate.qubits,
                int(size) if size else None,
            )
        body, own, wanted = self.bodies[word]
        if wanted not in (None, count):
            raise InvalidInput(f"{word} acts on {counted(wanted or 0, 'wire')}, not {count}")
        return body, own


def _require_wires(circuit: _Circuit) -> None:
    if ".variables" not in circuit.headers:
        raise InvalidInput("there is no .variables line before this, which names the wires")
    size = str(len(circuit.wires))
    if (stated := " ".join(circuit.headers.get(".numvars", (0, [size]))[1])) != size:
        raise InvalidInput(f".numvars says {stated[:30]}, but .variables names {size} wires")
