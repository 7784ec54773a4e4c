"""Most statements of a long circuit are a gate and qubits that were all spelt so before.

Those need no parser. Whatever is in any way unusual is left to it.
"""

from __future__ import annotations

import re

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire, Wires
from zxgoi_oracle.formats.circuits.radians import Real, literal
from zxgoi_oracle.formats.circuits.words import real
from zxgoi_oracle.formats.qasm.reading import Definition, Reading
from zxgoi_oracle.formats.qasm.statements import StatementParser
from zxgoi_oracle.formats.qasm.storage import Operand
from zxgoi_oracle.formats.qasm.tokens import Placed

_DECIMAL = re.compile(r"(- )?([0-9]++\.[0-9]++(?:e[-+]?[0-9]++)?)")
_INDEXED = re.compile(r"(\w++) \[ ([0-9]{1,9}) \]")


class Spellings:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.gates: dict[str, tuple[Body, int]] = {}  # by their names and angles
        self.standard: dict[str, Definition] = {}
        self.wires: dict[str, Wire] = {}
        self.angles: dict[str, Real] = {}
        self.statements: dict[str, tuple[Body, Wires]] = {}
        self._declared = 0

    def learn(self, words: list[str], use: Use | None) -> None:
        """From a statement of the top level, and the one gate that it came to."""
        reading = self.reading
        declared = len(reading.gates) + len(reading.subroutines) + len(reading.top)
        if declared != self._declared:  # a word may have come to mean something else
            self.gates, self.standard, self.angles, self.statements = {}, {}, {}, {}
            self._declared = declared
        if use is None or not reading.changing.isdisjoint(words):
            return
        name, (gate, operands) = words[0], _parts(" ".join(words))
        plain = len(operands) == len(use.wires) and "[" not in gate and words[1] != "["
        if plain and name in reading.called:
            self.gates[gate] = use.body, len(operands)
            self.wires.update(zip(operands, use.wires, strict=True))
            if name not in reading.gates:
                self.standard[name] = reading.library[name]

    def apply(self, parser: StatementParser) -> str:
        """Run the statements that are known, and give the first word of the next one."""
        tokens = parser.tokens
        words, at, program = tokens.words, tokens.at, self.reading.program
        known, is_top = self.statements, not tokens.depth
        try:
            while program.when is True:
                end = words.index(";", at)
                if (found := known.get(text := " ".join(words[at:end]))) is None:
                    found = known[text] = self._new_statement(parser, at, text)
                program.label = words[at]
                if is_top:
                    program.place = at
                program.apply(*found)
                at = end + 1
        except Placed:
            raise
        except InvalidInput as error:
            tokens.fail(str(error), at)
        except (KeyError, ValueError):
            pass
        tokens.at = at
        return words[at]

    def _new_statement(self, parser: StatementParser, at: int, text: str) -> tuple[Body, Wires]:
        """Return a statement's gate and wires. Raises KeyError if it needs the parser."""
        gate, operands = _parts(text)
        known = self.wires
        wires = tuple([known[own] if own in known else self._new_wire(own) for own in operands])
        body, count = self.gates.get(gate) or self._with_new_angles(parser, at, gate)
        if len(wires) != count or (count > 1 and len(set(wires)) < count):
            raise KeyError(text)
        return body, wires

    def _new_wire(self, operand: str) -> Wire:
        """KeyError unless it is one qubit of a register, by a plain number."""
        found, reading = _INDEXED.fullmatch(operand), self.reading
        register = found and found[1] not in reading.changing and reading.top.find(found[1])
        if not (found and isinstance(register, Operand) and register.quantum and register.whole):
            raise KeyError(operand)
        if (index := int(found[2])) >= len(register.indices):
            raise KeyError(operand)
        self.wires[operand] = register.indices[index]
        return self.wires[operand]

    def _with_new_angles(self, parser: StatementParser, at: int, spelling: str) -> tuple[Body, int]:
        """KeyError unless it is a standard gate that was used before, with constant angles."""
        name, bracket, rest = spelling.partition(" ( ")
        gate, texts = self.standard[name], rest.split(" , ")
        if not gate.body or not bracket or len(texts) != gate.angles:
            raise KeyError(spelling)
        values, at = [], at + 2
        for text in texts:
            after = at + text.count(" ") + 1
            values.append(self.angles.get(text) or self._new_angle(parser, at, after, text))
            at = after + 1
        self.gates[spelling] = gate.body(values, self.reading.context), gate.qubits
        return self.gates[spelling]

    def _new_angle(self, parser: StatementParser, at: int, end: int, text: str) -> Real:
        reading, tokens = self.reading, parser.tokens
        if plain := _DECIMAL.fullmatch(text):
            size = tokens.within(end - 1, literal, plain[2], reading.context)
            return -size if plain[1] else size
        if not reading.changing.isdisjoint(tokens.words[at:end]):
            raise KeyError(text)
        tokens.at = at
        angle = parser.angle()
        if tokens.at != end:
            raise KeyError(text)
        self.angles[text] = real(reading.storage.value(angle(reading.top)))
        return self.angles[text]


def _parts(text: str) -> tuple[str, list[str]]:
    """Split a statement into its gate with the angles, and its operands."""
    gate, _, operands = text.rpartition(" ) ") if ")" in text else text.partition(" ")
    return gate, operands.split(" , ")
