"""Which statement a word starts, and the statements that do nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from zxgoi_oracle.formats.qasm.control import JUMPS
from zxgoi_oracle.formats.qasm.declarations import ASSIGNMENTS
from zxgoi_oracle.formats.qasm.definitions import DefinitionParser
from zxgoi_oracle.formats.qasm.operands import CLASSICAL
from zxgoi_oracle.formats.qasm.pragmas import unitary
from zxgoi_oracle.formats.qasm.reading import Definition, Expression, Statement

_IN_GATES = ("barrier", "delay", "nop", "for", "const", "{")


class StatementParser(DefinitionParser):
    def statement(self) -> Statement | None:
        tokens, reading, at, word = self.tokens, self.reading, self.tokens.at, self.tokens.peek()
        parse: Callable[[StatementParser], Expression | None] | None = None
        if word in reading.subroutines:
            parse = StatementParser._subroutine_call
        elif word not in reading.gates:  # in version 2, a gate may have a name that 3 reserves
            parse = _KEYWORDS.get(word)
            after = tokens.words[at + 1] if word else ""
            indexed = after == "[" and (word in reading.names or word not in reading.library)
            if not parse and word.isidentifier() and (after in ASSIGNMENTS or indexed):
                parse = StatementParser.assignment
        if parse and self.gate_qubits is not None and word not in (*_IN_GATES, ";"):
            tokens.fail(f"'{word}' cannot stand inside a gate; is a '}}' missing?")
        act = parse(self) if parse else self.gate()
        reading.cost += parse is not None
        return Statement(tokens, at, act) if act else None

    def _subroutine_call(self) -> Expression:
        call = self.call(operands=True)
        self.tokens.expect(";")
        return call

    def _idle(self) -> Expression:
        if self.tokens.take() == "delay" and self.tokens.peek() == "(":
            self.tokens.at -= 1
            return self.gate()
        if self.tokens.peek() == "[":
            self.duration()
        operands = self.qubits()
        return lambda scope: [operand(scope) for operand in operands]

    def _pragma(self) -> Expression | None:
        tokens = self.tokens
        at, line = tokens.at, tokens.rest_of_line()
        if self.reading.version == 2 or (line[0] == "#" and line[1:2] != ["pragma"]):
            tokens.fail(f"expected a statement, found {line[0]!r}", at)
        if line[(start := line[0] == "#") :][:3] == ["pragma", "braket", "unitary"]:
            end, tokens.at = tokens.at, at + start + 3
            return self._unitary(end)
        if acting := {"unitary", "noise"}.intersection(line[:4]):
            tokens.fail(f"a pragma that applies a {min(acting)} operation is not supported", at)
        self.reading.context.assume("pragmas and annotations are passed over")
        return None

    def _unitary(self, end: int) -> Expression:
        """Parse Braket's matrix and its qubits, up to the `end` of the line."""
        tokens = self.tokens
        body, size = unitary(tokens, self.reading.context)
        operands = [self._qubit()]
        while tokens.at < end and tokens.accept(","):
            operands.append(self._qubit())
        if tokens.at != end:
            tokens.unexpected("the end of the line")
        return partial(
            self._apply, "unitary", Definition(0, size, lambda *_: body), (), (), operands
        )

    def _pulses(self) -> None:
        self.tokens.fail(f"'{self.tokens.peek()}' is not supported: pulses have no matrix here")

    def _empty(self) -> None:
        self.tokens.take()


_PARSERS: dict[Callable[[StatementParser], Expression | None], Iterable[str]] = {
    StatementParser.declaration: (
        *CLASSICAL, "qubit", "qreg", "creg", "const", "input", "output", "array", "complex",
        "duration", "stretch",
    ),
    StatementParser.alias: ["let"],
    StatementParser.measure: ["measure"],
    StatementParser.on_each_qubit: ["reset", "init_anc", "post_sel"],
    StatementParser._scope: ["{", "box"],
    StatementParser._if: ["if"],
    StatementParser._switch: ["switch"],
    StatementParser._for: ["for"],
    StatementParser._while: ["while"],
    StatementParser._jump: JUMPS,
    StatementParser._gate_definition: ["gate", "opaque"],
    StatementParser._subroutine: ["def", "extern"],
    StatementParser._idle: ["barrier", "delay", "nop"],
    StatementParser._pragma: ["pragma", "#", "@"],
    StatementParser._pulses: ["cal", "defcal", "defcalgrammar"],
    StatementParser._empty: [";"],
    lambda parser: parser.require_top("include"): ["include"],
}  # fmt: skip
_KEYWORDS = {word: parse for parse, keywords in _PARSERS.items() for word in keywords}
