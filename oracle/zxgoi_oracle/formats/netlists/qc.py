"""`.qc`, of QCViewer, T-par, Feynman and PyZX, and `.tfc`, which has commas between its wires."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire
from zxgoi_oracle.formats.circuits.program import Program, require_size
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context, Dialect
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.netlists.lines import Line, numbered, on_line, placed
from zxgoi_oracle.formats.netlists.qc_rotations import rotation, writer_of

# The last wires of a line are the gate's own, and any before them are controls.
_NAMES = {
    "x": "x not tof cnot cx", "y": "y", "z": "z zd z* cz ccz", "h": "h", "s": "s p",
    "sdg": "s* p*", "t": "t", "tdg": "t*", "sx": "v", "sxdg": "v* v+", "swap": "swap f",
    "p": "rz", "rx": "rx", "ry": "ry",
}  # fmt: skip
_GATES = {own: name for name, spellings in _NAMES.items() for own in spellings.split()}
_WIRES = {"cnot": 2, "cx": 2, "cz": 2, "ccz": 3}
_HEADERS = (".v", ".i", ".o", ".c", ".ol", ".ov", ".oc")
_CALL = re.compile(r"([^\s(^]++)(?:\(([^()]*+)\))?(?:\^([0-9]{1,99}))?(?:\s++(.*))?")
_BEGIN = re.compile(r"(?i:BEGIN)\b\s*+([^\s(]*+)\s*+\(?([^()]*+)\)?")
_CONTROL = re.compile(r"ctrl\s++([^\s|]++)\s*+\|\s*+")  # Feynman writes `ctrl a | H b`


@dataclass
class _Block:
    line: int
    parameters: list[str]
    lines: list[Line] = field(default_factory=list)


def read_qc(text: str, context: Context) -> Document:
    headers, blocks = _sections(text)
    if ".v" not in headers:
        raise InvalidInput("there is no .v line, which names the wires")
    if (main := blocks.pop("main", None)) is None:
        raise InvalidInput("there is no BEGIN without a name, which starts the circuit")
    number, names = headers[".v"]
    program = Program(context)
    with on_line(number):
        wires = numbered(names)
        program.add_qubits(names)
    ancillas = _ancillas(headers, wires, context)
    steps = [*_Gates(wires, blocks, writer_of(text, context), context).uses(main, wires)]
    require_size(sum(use.cost for _, use in steps))
    for (number, _), (name, use) in zip(main.lines, steps, strict=True):
        program.label, program.place = name, number
        program.use(use)
    return replace(program.document(Source("qc", text)), ancillas=ancillas)


def _sections(text: str) -> tuple[dict[str, tuple[int, list[str]]], dict[str, _Block]]:
    headers: dict[str, tuple[int, list[str]]] = {}
    blocks: dict[str, _Block] = {}
    block = None
    for number, line in _lines(text):
        word = line.split(None, 1)[0]
        if block and word.upper() != "END":
            block.lines.append((number, line))
            continue
        with on_line(number):
            if block:
                if len(line.split()) > 2:
                    raise InvalidInput("expected the end of the line after END")
                block = None
            elif begin := _BEGIN.fullmatch(line):
                block = _Block(number, _split(begin[2]))
                if blocks.setdefault(begin[1] or "main", block) is not block:
                    raise InvalidInput(f"the circuit {begin[1] or 'main'} is already defined")
            elif word not in _HEADERS:
                raise InvalidInput(f"expected .v, .i, .o, .c or BEGIN, found {word[:30]!r}")
            elif headers.setdefault(word, (number, _split(line[len(word) :])))[0] != number:
                raise InvalidInput(f"there is already a {word} line")
    if block:
        raise InvalidInput(f"line {block.line}: this BEGIN has no END")
    return headers, blocks


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.split("\n"), 1):
        for part in line.partition("#")[0].split(";"):
            if part := part.strip():
                yield number, part


def _split(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _ancillas(
    headers: Mapping[str, tuple[int, list[str]]], wires: Mapping[str, Wire], context: Context
) -> tuple[Wire, ...]:
    """The wires that are no inputs start in |0⟩, unless `.c` gives them other constants."""
    sides = []
    for header in (".i", ".o"):
        number, names = headers.get(header, headers[".v"])
        if unknown := [name for name in names if name not in wires]:
            raise InvalidInput(f"line {number}: the wire {unknown[0]} is not in the .v line")
        sides.append(dict.fromkeys(names))
    inputs, outputs = sides
    if garbage := [str(wire) for name, wire in wires.items() if name not in outputs]:
        listed = ",".join(garbage[:12] + ["…"] * (len(garbage) > 12))
        context.assume(f"the wires {listed} are outputs here, though the .o line leaves them out")
    if any([*side] != sorted(side, key=wires.__getitem__) for side in sides):
        context.assume("the wires are in the order of the .v line, not that of .i or .o")
    others = [name for name in wires if name not in inputs]
    number, constants = headers.get(".c", (0, ["0"] * len(others)))
    if len(constants) != len(others) or not {*constants} <= {"0", "1"}:
        raise InvalidInput(
            f"line {number}: .c needs a 0 or 1 for each wire that .i leaves out, "
            f"and there are {len(others)}"
        )
    start = dict(zip(others, constants, strict=True))
    for name in (name for name in others if start[name] == "1"):
        context.assume("it starts in |1⟩, says the file, but is an input here", f"wire {name}")
    return tuple(wires[name] for name in others if start[name] == "0")


class _Gates:
    def __init__(
        self,
        wires: Mapping[str, Wire],
        blocks: Mapping[str, _Block],
        writer: Dialect | None,
        context: Context,
    ) -> None:
        self.wires, self.blocks, self.writer, self.context = wires, blocks, writer, context
        self.bodies: dict[tuple[str, str | None], Body] = {}
        self.open: list[str] = []
        self.depths: dict[str, int] = {}

    def uses(self, block: _Block, wires: Mapping[str, Wire]) -> Iterator[tuple[str, Use]]:
        known: dict[str, tuple[str, Use]] = {}
        for number, line in block.lines:
            if line not in known:
                with on_line(number):
                    known[line] = self._use(line, wires)
            yield known[line]

    def _use(self, line: str, wires: Mapping[str, Wire]) -> tuple[str, Use]:
        controls, start = [], 0
        while control := _CONTROL.match(line, start):
            controls.append(control[1])
            start = control.end()
        if (found := _CALL.fullmatch(line, start)) is None:
            raise InvalidInput(f"expected a gate and its wires, found {line[:30]!r}")
        name, angle, times, rest = found.groups()
        operands, commas = _split(rest or ""), "," in (rest or "")
        if name in self.blocks and angle is None:
            body, own = self._subcircuit(name), len(self.blocks[name].parameters)
            if not own and wires is not self.wires:
                raise InvalidInput(f"{name} has no parameters, so its caller may have none")
            if len(operands) != own:
                raise InvalidInput(f"{name} acts on {counted(own, 'wire')}, not {len(operands)}")
            operands, own = (operands, own) if own else ([*wires], len(wires))
        else:
            kind = _kind(name, len(operands), commas)
            body, own = self._body(kind, angle, name), GATES[kind].qubits
            if kind == "z" and len({*operands}) < len(operands):
                self.context.assume("a wire that a controlled Z names twice counts once")
                operands = [*dict.fromkeys(operands)]
        signed = [(word.removesuffix("'"), not word.endswith("'")) for word in controls + operands]
        return name, placed(name, body, own, signed, wires)._replace(times=int(times or 1))

    def _body(self, kind: str, angle: str | None, spelling: str) -> Body:
        if (key := (kind if angle is None else spelling, angle)) not in self.bodies:
            if GATES[kind].angles != (angle is not None):
                raise InvalidInput("Rx, Ry and Rz, and only they, take an angle")
            if angle is None:
                self.bodies[key] = GATES[kind].body([], self.context)
            else:
                self.bodies[key] = rotation(spelling, angle, self.writer, self.context)
        return self.bodies[key]

    def _subcircuit(self, name: str) -> Body:
        if name in self.open:
            raise InvalidInput(f"{name} is used inside itself")
        self.open.append(name)
        if (key := (f" {name}", None)) not in self.bodies:
            limits.require(len(self.open), limits.MAX_NESTING, "levels of nesting")
            block = self.blocks[name]
            steps = [*self.uses(block, numbered(block.parameters) or self.wires)]
            self.depths[name] = 1 + max((self.depths.get(n, 0) for n, _ in steps), default=0)
            limits.require(self.depths[name], limits.MAX_NESTING, "levels of nesting")
            self.bodies[key] = Body(uses=[use for _, use in steps])
        self.open.pop()
        return self.bodies[key]


def _kind(name: str, count: int, commas: bool) -> str:
    """`t3` is a Toffoli gate on three wires, and `f3` a Fredkin gate."""
    plain, wanted = name.lower(), _WIRES.get(name.lower())
    if sized := re.fullmatch(r"([tf])([0-9]{1,9})", plain):
        plain, wanted = "tof" if sized[1] == "t" else "f", int(sized[2])
    if plain not in _GATES:
        raise InvalidInput(f"there is no gate {name[:30]}")
    if commas and plain in ("t", "p") and count > 1:
        meant = "Toffoli" if plain == "t" else "Peres"
        raise InvalidInput(f"{name} on several wires may be a {meant} gate or a controlled phase")
    least = GATES[_GATES[plain]].qubits
    if count < least or wanted not in (None, count):
        size = counted(wanted, "wire") if wanted else f"at least {counted(least, 'wire')}"
        raise InvalidInput(f"{name} acts on {size}, not {count}")
    return _GATES[plain]
