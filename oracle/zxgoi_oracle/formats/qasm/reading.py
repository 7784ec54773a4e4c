"""What is known while an OpenQASM program is read.

A statement is parsed into a function of a scope. One at the top level is then run at once, and
running it writes its gates out into a `Program`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.gates import GATES, XCX, Gate
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.program import Program, require_size
from zxgoi_oracle.formats.circuits.radians import Real
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.qasm.arithmetic import Arithmetic
from zxgoi_oracle.formats.qasm.dialects import Writer
from zxgoi_oracle.formats.qasm.storage import Operand, Scope, Storage, Thing
from zxgoi_oracle.formats.qasm.tokens import Placed, Tokens

Expression = Callable[[Scope], Any]
Rounds = Callable[[Scope], int]  # the least gates of a loop, given the counters around it


class Statement(NamedTuple):
    tokens: Tokens
    at: int
    act: Callable[[Scope], Any]


class Definition(NamedTuple):
    """A gate. An opaque one has no `body`."""

    angles: int
    qubits: int
    body: Callable[[Sequence[Real], Context], Body] | None
    cost: int = 1  # at least so many gates, whatever the angles
    depth: int = 0
    disputed: bool = False  # OpenQASM 3 and Qiskit give it different global phases


class Subroutine(NamedTuple):
    kinds: Sequence[str]  # of its parameters
    call: Callable[[Sequence[Thing]], Thing] | None  # an extern one has none
    cost: int = 0


BUILT_IN = {
    name: Definition(gate.angles, gate.qubits, gate.body, disputed=name in ("U", "u2", "u3"))
    for name, gate in (GATES | {"xcx": XCX}).items()
}


class Reading:
    def __init__(self, version: int, context: Context, writer: Writer | None = None) -> None:
        self.version, self.context, self.writer = version, context, writer
        self.arithmetic = Arithmetic(context, version, promotes=writer != "qiskit")
        self.program = Program(context)
        self.storage = Storage(self.program)
        self.constants = Scope()  # all that a gate's body sees of the top level
        self.top = Scope(self.constants)
        self.library = dict(BUILT_IN)
        self.gates: dict[str, Definition] = {}
        self.subroutines: dict[str, Subroutine] = {}
        self.parameters: dict[str, None] = {}
        self.physical = False
        # What the parser has seen, in any scope.
        self.names: set[str] = set()
        self.changing: set[str] = set()  # all names but those of qubits and top-level constants
        self.durations: set[str] = set()
        self.called: dict[str, Definition] = {}
        self.cost = 0  # at least so many gates and steps come of the statement being parsed
        self.loops: list[Rounds] = []  # and those of its loops whose bounds follow a counter
        self.counters: tuple[str, ...] = ()  # of the loops around the present place
        self.overwritten = 0  # how often such a name was assigned to, or declared again

    def know(self, gates: Mapping[str, Gate]) -> None:
        """Add gates that the program may use without defining them."""
        self.library |= {name: Definition(g.angles, g.qubits, g.body) for name, g in gates.items()}

    def declare(self, names: Iterable[str], *, fixed: bool = False) -> None:
        for name in names:
            self.names.add(name)
            self.overwritten += name in self.counters
            if not fixed:
                self.changing.add(name)

    def run(self, statements: Iterable[Statement], scope: Scope) -> None:
        program = self.program
        for tokens, at, act in statements:
            if program.when is False:
                return
            try:
                program.step()
                act(scope)
            except Placed:
                raise
            except InvalidInput as error:
                tokens.fail(str(error), at)

    def foresee(self, cost: int) -> None:
        require_size(self.program.cost + cost)

    def physical_qubit(self, index: int) -> Operand:
        program = self.program
        if program.qubits and not self.physical:
            raise InvalidInput("physical qubits cannot be mixed with declared ones")
        self.physical = True
        program.require_room(index + 1 - len(program.qubits))
        program.add_qubits([f"${k}" for k in range(len(program.qubits), index + 1)])
        return Operand((index,), True, False)
