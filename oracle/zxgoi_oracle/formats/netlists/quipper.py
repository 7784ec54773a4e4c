"""Quipper's circuits, whose wires may start, end and turn classical along the way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import logic
from zxgoi_oracle.formats.circuits.gates import GATES
from zxgoi_oracle.formats.circuits.logic import Bit
from zxgoi_oracle.formats.circuits.operations import Use, Wire
from zxgoi_oracle.formats.circuits.program import Program, require_size
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.formats.netlists.lines import on_line
from zxgoi_oracle.formats.netlists.quipper_syntax import Key, Routine, Step, routines


class _Classical(NamedTuple):
    bit: Bit
    qubit: Wire | None = None  # under --unitary, the one that was not measured after all


Held = Wire | _Classical
Controls = tuple[tuple[Held, bool], ...]

_MAIN = ("", "")
_OPPOSITES = {"QPrep": "QUnprep"} | {f"{k}Init{b}": f"{k}Term{b}" for k in "QC" for b in "01"}
_OPPOSITES |= {after: before for before, after in _OPPOSITES.items()}
_LOGIC: dict[str, tuple[int | None, Callable[..., Bit]]] = {
    "xor": (None, logic.parity),
    "and": (None, logic.all_of),
    "or": (None, logic.any_of),
    "not": (1, logic.negation),
    "eq": (2, lambda a, b: logic.parity(a, b, True)),
    "if": (3, logic.choice),
}


def read_quipper(text: str, context: Context) -> Document:
    found = routines(text, context)
    _cost(found, _MAIN, {}, 0)
    run, main = _Run(found, context), found[_MAIN]
    program, wires = run.program, dict[int, Held]()
    with on_line(main.line):
        for number, kind in main.inputs.items():
            wires[number] = qubit = run.qubit(number)
            if kind == "Cbit":
                program.require_mixed("a classical input")
                wires[number] = run.measured(qubit)
    qubits = []
    for number, held in zip(main.outputs, run.routine(main, wires, (), False), strict=True):
        if not isinstance(held, _Classical):
            qubits.append(held)
        elif held.qubit is not None:
            qubits.append(held.qubit)
        else:
            program.store(program.add_bits(1, [f"c{number}"])[0], held.bit)
    return program.document(Source("quipper", text), outputs=qubits)


def _cost(
    found: Mapping[Key, Routine], key: Key, known: dict[Key, tuple[int, int]], depth: int
) -> tuple[int, int]:
    """The gates that a routine comes to, and how deep its calls go."""
    if key not in known:
        total, height = 1 + len(found[key].inputs) // 16, 0
        for number, step in found[key].steps:
            total += 1
            if step.kind == "Subroutine":
                with on_line(number):
                    if step.key not in found:
                        raise InvalidInput(f"the subroutine {step.name} is not defined")
                    limits.require(depth + 1, limits.MAX_NESTING, "levels of nesting")
                    gates, below = _cost(found, step.key, known, depth + 1)
                    total, height = total + step.times * gates, max(height, below + 1)
                    limits.require(height, limits.MAX_NESTING, "levels of nesting")
                    require_size(total)
        known[key] = total, height
    return known[key]


class _Run:
    def __init__(self, found: Mapping[Key, Routine], context: Context) -> None:
        self.found, self.program = found, Program(context)
        self.flip = GATES["x"].body([], context)
        self.taken: set[int] = set()

    def qubit(self, number: int) -> Wire:
        name = f"q{number}_{len(self.program.qubits)}" if number in self.taken else f"q{number}"
        self.taken.add(number)
        return self.program.add_qubits([name])[0]

    def measured(self, qubit: Wire) -> _Classical:
        outcome = self.program.measure(qubit)
        if self.program.unitary:
            return _Classical(outcome, qubit)
        self.program.end(qubit, selected=False)
        return _Classical(outcome)

    def routine(
        self, routine: Routine, wires: dict[int, Held], controls: Controls, inverse: bool
    ) -> list[Held]:
        """`wires` are the live ones, by their numbers. The result is the outputs."""
        place = on_line(0)
        with place:
            for place.number, step in reversed(routine.steps) if inverse else routine.steps:
                self.program.label = step.name
                if routine is self.found[_MAIN]:
                    self.program.place = place.number
                own = tuple([(_live(wires, wire), bit) for wire, bit in step.controls])
                self._step(step, wires, own if step.free else controls + own, inverse)
            place.number = routine.line if inverse else routine.last
            return _handed_over(wires, routine.inputs if inverse else routine.outputs)

    def _step(self, step: Step, wires: dict[int, Held], controls: Controls, inverse: bool) -> None:
        if step.body is not None:
            body = step.body.inverse if step.inverse != inverse else step.body
            self._apply(Use(body, tuple([_qubit(wires, wire) for wire in step.wires])), controls)
        elif step.kind == "Subroutine":
            self._call(step, wires, controls, inverse)
        elif step.kind in ("CNot", "CSwap"):
            if not all(isinstance(held, _Classical) for held, _ in controls):
                raise InvalidInput(f"{step.kind} is classical, and cannot have a quantum control")
            holds, bits = _condition(controls), [self._bit(wires, wire) for wire in step.wires]
            changed = bits[::-1] if bits[1:] else [logic.negation(bits[0])]
            for wire, old, new in zip(step.wires, bits, changed, strict=True):
                wires[wire] = _Classical(logic.choice(holds, new, old))
        elif step.kind == "CGate":
            self._logic(step, wires, step.inverse != inverse)
        elif step.kind not in _OPPOSITES and (inverse or controls):
            raise InvalidInput(f"a subroutine with {step.kind} has no inverse and no controls")
        else:
            self._change(_OPPOSITES[step.kind] if inverse else step.kind, step.wires[0], wires)

    def _apply(self, use: Use, controls: Controls) -> None:
        quantum = [(held, bit) for held, bit in controls if not isinstance(held, _Classical)]
        if quantum:
            places, bits = zip(*quantum, strict=True)
            use = Use(use.body, places + use.wires, bits)
        if len(quantum) == len(controls):
            self.program.use(use)
        else:
            self.program.branch(_condition(controls), partial(self.program.use, use))

    def _call(self, step: Step, wires: dict[int, Held], controls: Controls, inverse: bool) -> None:
        routine, backwards = self.found[step.key], step.inverse != inverse
        given, taken = (step.results, step.wires) if inverse else (step.wires, step.results)
        held = [_live(wires, wire) for wire in given]
        for wire in given:
            wires.pop(wire, None)
        formal = routine.outputs if backwards else routine.inputs
        for _ in range(step.times):
            if [*map(_type, held)] != [*formal.values()]:
                raise InvalidInput(f"the wires do not fit the subroutine {step.name}")
            held = self.routine(routine, dict(zip(formal, held, strict=True)), controls, backwards)
        if len(held) != len(taken):
            raise InvalidInput(f"the subroutine {step.name} has {len(held)} outputs")
        for wire, result in zip(taken, held, strict=True):
            _start(wires, wire, result)

    def _logic(self, step: Step, wires: dict[int, Held], undone: bool) -> None:
        result, *arguments = step.wires
        count, function = _LOGIC.get(step.name, (-1, logic.parity))
        if count not in (None, len(arguments)):
            raise InvalidInput(f"there is no classical gate {step.name} of {len(arguments)} bits")
        if undone:
            self._change("CTerm0", result, wires)
        else:
            _start(wires, result, _Classical(function(*(self._bit(wires, a) for a in arguments))))

    def _change(self, kind: str, wire: int, wires: dict[int, Held]) -> None:
        """A wire starts, ends or changes its type."""
        program, one = self.program, kind.endswith("1")
        if kind.startswith("CInit"):
            _start(wires, wire, _Classical(one))
        elif kind.startswith("C"):
            self._bit(wires, wire)
            del wires[wire]
        elif kind.startswith(("QInit", "QPrep")):
            bit = self._bit(wires, wire) if kind == "QPrep" else one
            if kind == "QPrep":
                del wires[wire]
            _start(wires, wire, qubit := self.qubit(wire))
            program.prepare(qubit)
            program.branch(bit, partial(program.apply, self.flip, (qubit,)))
        elif kind in ("QMeas", "QUnprep"):
            wires[wire] = self.measured(_qubit(wires, wire))
        else:
            if one:
                program.apply(self.flip, (_qubit(wires, wire),))
            program.end(_qubit(wires, wire), selected=kind != "QDiscard")
            del wires[wire]

    def _bit(self, wires: Mapping[int, Held], wire: int) -> Bit:
        if not isinstance(held := _live(wires, wire), _Classical):
            raise InvalidInput(f"wire {wire} is a qubit, but a bit is needed")
        if held.qubit is not None:
            self.program.require_mixed("the use of a measured bit")
        return held.bit


def _live(wires: Mapping[int, Held], wire: int) -> Held:
    if wire not in wires:
        raise InvalidInput(f"there is no wire {wire} here")
    return wires[wire]


def _qubit(wires: Mapping[int, Held], wire: int) -> Wire:
    if isinstance(held := _live(wires, wire), _Classical):
        raise InvalidInput(f"wire {wire} is a bit, but a qubit is needed")
    return held


def _start(wires: dict[int, Held], wire: int, held: Held) -> None:
    if wire in wires:
        raise InvalidInput(f"there is already a wire {wire}")
    wires[wire] = held


def _type(held: Held) -> str:
    return "Cbit" if isinstance(held, _Classical) else "Qbit"


def _condition(controls: Controls) -> Bit:
    classical = ((held, bit) for held, bit in controls if isinstance(held, _Classical))
    return logic.all_of(*(logic.parity(held.bit, not bit) for held, bit in classical))


def _handed_over(wires: Mapping[int, Held], listed: Mapping[int, str]) -> list[Held]:
    if left := wires.keys() - listed.keys():
        raise InvalidInput(f"wire {min(left)} is neither listed here nor ended")
    for wire, kind in listed.items():
        if _type(_live(wires, wire)) != kind:
            raise InvalidInput(f"wire {wire} is no {kind}")
    return [wires[wire] for wire in listed]
