"""A circuit with its loops and branches unrolled. Its size is checked before any gate is built."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any, TypeVar

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits import logic, words
from zxgoi_oracle.formats.circuits.gate_list import (
    NOTHING,
    STEPS_PER_CHECKPOINT,
    GateList,
    Step,
    StepKind,
)
from zxgoi_oracle.formats.circuits.logic import Bit, Signal
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire, Wires
from zxgoi_oracle.formats.circuits.reach import has_ended
from zxgoi_oracle.formats.circuits.sources import Source
from zxgoi_oracle.formats.circuits.words import Value
from zxgoi_oracle.formats.common import limits
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.document import Document
from zxgoi_oracle.support.watching import checkpoint

T = TypeVar("T")


def require_size(gates: int) -> None:
    limits.require(gates, limits.MAX_GATES, "gates, once all definitions and loops are written out")


def is_scratch(register: str) -> bool:
    """Whether pytket added a register of that name to work out a condition. It is no output."""
    return register.startswith("tk_SCRATCH")


@dataclass
class Exit:
    """The end of a loop or a subroutine, and on which outcomes the program has jumped there."""

    taken: Bit = False
    jumps: int = 0


class Program:
    """`when` says on which outcomes the program gets to the present place."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.unitary = bool(context.options.get("unitary"))
        self.label: str | None = None  # the name of the next steps
        self.place = -1  # where they stand in the source
        self.when: Bit = True
        self.qubits: list[str] = []
        self.ended: set[Wire] = set()
        self.memory: list[Bit] = []
        self.shown: dict[int, int] = {}  # the places in memory that are outputs, with their order
        self._bits: list[str] = []
        self._prepared: set[Wire] = set()
        self._measured: set[Wire] = set()
        self._steps: list[Step] = []
        self._modified: dict[tuple[Body, tuple[bool, ...], int], Body] = {}
        self._touched: set[Wire] = set()
        self.cost = self._statements = self._jumps = 0

    def require_room(self, more: int) -> None:
        total = len(self.qubits) + len(self.memory) + more
        limits.require(total, limits.MAX_WIRES, "qubits and bits")

    def add_qubits(self, names: Sequence[str]) -> range:
        self.require_room(len(names))
        self.qubits += names
        return range(len(self.qubits) - len(names), len(self.qubits))

    def add_bits(self, size: int, names: Iterable[str] = ()) -> range:
        """Those with names are outputs."""
        self.require_room(size)
        self.memory += [False] * size
        places = range(len(self.memory) - size, len(self.memory))
        for place, name in zip(places, names, strict=False):
            self.shown[place] = len(self._bits)
            self._bits.append(name)
        return places

    def spend(self, gates: int) -> None:
        self.cost += gates
        if self.cost > limits.MAX_GATES:
            require_size(self.cost)

    def step(self) -> None:
        """Count a statement or a round of a loop, which may add no gate."""
        self._statements += 1
        if self._statements > 2 * limits.MAX_GATES:
            require_size(self._statements)
        if not self._statements % STEPS_PER_CHECKPOINT:
            checkpoint()

    def apply(self, body: Body, wires: Wires) -> None:
        self.cost += body.cost + len(wires) // 16 + (self.when is not True) * body.cost
        if self.cost > limits.MAX_GATES:
            require_size(self.cost)
        if self.ended or (self.unitary and self._measured):
            self._require_certain()
            self._require_open(wires, body.idle)
        self.context.rounding += body.rounding
        if body.slopes:
            self.context.add_slopes(body.slopes)
        self._touched.update(wires)
        fields = ("gate", wires, body, self.label, self.place, self.when, None, None)
        self._steps.append(tuple.__new__(Step, fields))  # twice as fast as Step(…)
        if not len(self._steps) % STEPS_PER_CHECKPOINT:
            checkpoint()

    def use(self, use: Use) -> None:
        body, wires, bits, times = use
        if bits or times != 1:
            if (key := (body, bits, times)) not in self._modified:
                self._modified[key] = Body(uses=[use._replace(wires=tuple(range(len(wires))))])
            body = self._modified[key]
        self.apply(body, wires)

    def measure(self, qubit: Wire, place: int | None = None) -> Signal:
        """`place` is where in memory the caller will store the outcome."""
        self._require_open((qubit,), idle=True)
        self._require_certain()
        self._measured.add(qubit)
        outcome = Signal("outcome")
        if not self.unitary:
            bit = None if place is None else self.shown.get(place)
            self._add("measure", qubit, outcome, bit)
        return outcome

    def store(self, place: int, bit: Bit, when: Bit | None = None) -> None:
        when = self.when if when is None else when
        self.memory[place] = logic.choice(when, bit, self.memory[place])

    def reset(self, qubit: Wire) -> None:
        self.require_mixed("a reset")
        self._require_open((qubit,))
        self._add("reset", qubit)

    def prepare(self, qubit: Wire) -> None:
        """The qubit is no input, and starts in |0⟩."""
        if qubit in self._touched:
            raise InvalidInput(f"{self.qubits[qubit]} is in use, and cannot start in |0⟩ here")
        self._prepared.add(qubit)

    def end(self, qubit: Wire, *, selected: bool) -> None:
        """The qubit is no output: it ends in ⟨0|, or is discarded."""
        self._require_open((qubit,))
        if not selected:
            self.require_mixed("a discarded qubit")
        self._add("select" if selected else "discard", qubit)
        self.ended.add(qubit)

    def require_mixed(self, what: str) -> None:
        if self.unitary:
            raise InvalidInput(f"--unitary drops only final measurements, and this is {what}")

    def branch(
        self, holds: Bit, then: Callable[[], Any], otherwise: Callable[[], Any] | None = None
    ) -> None:
        before, jumps, ends = self.when, self._jumps, []
        for bit, act in ((holds, then), (logic.negation(holds), otherwise)):
            self.when = logic.all_of(before, bit)
            if act is not None and self.when is not False:
                act()
            ends.append(self.when)
        self.when = before if self._jumps == jumps else logic.any_of(*ends)

    def switch(
        self, value: Value, cases: Iterable[tuple[Sequence[int] | None, Callable[[], Any]]]
    ) -> None:
        """The default has no labels, and comes last."""
        matched: Bit = False
        seen: set[int] = set()
        for labels, act in cases:
            if twice := seen.intersection(labels or ()):
                raise InvalidInput(f"the case {min(twice)} occurs twice")
            seen.update(labels or ())
            self.spend(sum(words.effort("==", value, label) for label in labels or ()))
            tests = (words.truth(words.binary("==", value, label)) for label in labels or ())
            holds = logic.negation(matched) if labels is None else logic.any_of(*tests)
            self.branch(holds, act)
            matched = logic.any_of(matched, holds)

    def loop(
        self, rounds: Iterable[T], act: Callable[[T, Exit, Exit], Any], stop: Exit | None = None
    ) -> None:
        """`act` is told where `break` and `continue` go: to `stop`, and to the next round."""
        stop = stop or Exit()

        def all_rounds() -> None:
            for item in rounds:
                self.step()
                self.until(skip := Exit(), partial(act, item, stop, skip))
                if self.when is False:
                    return

        self.until(stop, all_rounds)

    def repeat(self, test: Callable[[], Bit], act: Callable[[Exit, Exit], Any]) -> None:
        """Unroll a while loop. `act` is told where `break` and `continue` go.

        Once it depends on a measurement, the loop is unrolled until no run is left in it.
        """
        stop, before = Exit(), self.when

        def rounds() -> Iterator[None]:
            turns = 0
            for done in count(1):
                self.branch(logic.negation(test()), partial(self.jump, stop))
                if isinstance(self.when, Signal) and self.when is not before:
                    self.require_mixed("a loop on a measurement")
                    if has_ended(self.when, self._steps, self._prepared, turns, self.context):
                        self.jump(stop)
                    turns += 1
                if self.when is False:
                    return
                limits.require(done, limits.MAX_ROUNDS, "rounds of a while loop")
                yield

        self.loop(rounds(), lambda _, *exits: act(*exits), stop)

    def until(self, exit: Exit, act: Callable[[], Any]) -> None:
        """Go on afterwards also on the outcomes on which `act` jumped to that exit."""
        before, jumps = self.when, self._jumps
        act()
        self._jumps -= exit.jumps
        self.when = before if self._jumps == jumps else logic.any_of(self.when, exit.taken)

    def jump(self, exit: Exit) -> None:
        exit.taken, self.when = logic.any_of(exit.taken, self.when), False
        exit.jumps += 1
        self._jumps += 1

    def document(
        self, source: Source, parameters: Iterable[str] = (), outputs: Sequence[Wire] | None = None
    ) -> Document:
        """Unless `outputs` are named, the bits are outputs only if something was measured."""
        has_bits = (self._measured or outputs is not None) and not self.unitary
        if outputs is None:
            outputs = [wire for wire in range(len(self.qubits)) if wire not in self.ended]
        results = [self.memory[place] for place in self.shown] if has_bits else []
        prepared = frozenset(self._prepared)
        source = replace(source, encoding=self.context.encoding)
        circuit = GateList(self.qubits, self._steps, outputs, prepared, self._bits, results, source)
        bits = tuple(self._bits) if has_bits else ()
        return replace(circuit.document(), variables=frozenset(parameters), bits=bits)

    def _add(
        self, kind: StepKind, qubit: Wire, outcome: Signal | None = None, bit: int | None = None
    ) -> None:
        self.spend(1)
        self._touched.add(qubit)
        step = Step(kind, (qubit,), NOTHING, self.label, self.place, self.when, outcome, bit)
        self._steps.append(step)

    def _require_certain(self) -> None:
        if self.when is not True:
            self.require_mixed("under a classical condition")

    def _require_open(self, wires: Wires, idle: bool = False) -> None:
        for wire in wires:
            if wire in self.ended:
                raise InvalidInput(f"{self.qubits[wire]} has ended, and cannot be used again")
            if wire in self._measured and not idle:
                self.require_mixed(f"a gate on {self.qubits[wire]} after its measurement")
