"""Most statements of a long circuit are a gate and qubits that were all spelt so before.

Those need no parser. Whatever is in any way unusual is left to it.
"""

from __future__ import annotations

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire
from zxgoi_oracle.formats.circuits.words import real
from zxgoi_oracle.formats.qasm.reading import Definition, Reading
from zxgoi_oracle.formats.qasm.statements import StatementParser
from zxgoi_oracle.formats.qasm.tokens import Placed


class Spellings:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.gates: dict[str, tuple[Body, int]] = {}  # by their names and angles
        self.standard: dict[str, Definition] = {}
        self.wires: dict[str, Wire] = {}
        self._declared = 0

    def learn(self, words: list[str], use: Use | None) -> None:
        """From a statement of the top level, and the one gate that it came to."""
        reading = self.reading
        declared = len(reading.gates) + len(reading.subroutines) + len(reading.top)
        if declared != self._declared:  # a word may have come to mean something else
            self.gates, self.standard, self._declared = {}, {}, declared
        if use is None or not reading.changing.isdisjoint(words):
            return
        name, (gate, operands) = words[0], _parts(words)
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
        gates, wire = self.gates, self.wires.__getitem__
        try:
            while program.when is True:
                end = words.index(";", at)
                gate, operands = _parts(words[at:end])
                wires = tuple(map(wire, operands))
                body, count = gates.get(gate) or self._with_new_angles(parser, at, end, gate)
                if len(wires) != count or (count > 1 and len(set(wires)) < count):
                    break
                program.label = words[at]
                if not tokens.depth:
                    program.place = at
                program.apply(body, wires)
                at = end + 1
        except Placed:
            raise
        except InvalidInput as error:
            tokens.fail(str(error), at)
        except (KeyError, ValueError):
            pass
        tokens.at = at
        return words[at]

    def _with_new_angles(
        self, parser: StatementParser, at: int, end: int, spelling: str
    ) -> tuple[Body, int]:
        """KeyError unless it is a standard gate that was used before, with constant angles."""
        reading, tokens, words = self.reading, parser.tokens, parser.tokens.words[at:end]
        gate = self.standard[words[0]]
        if not gate.body or words[1] != "(" or not reading.changing.isdisjoint(words):
            raise KeyError(spelling)
        tokens.at = at + 2
        angles = tokens.listed(parser.angle, ")")
        if len(angles) != gate.angles or ")" in tokens.words[tokens.at : end]:
            raise KeyError(spelling)
        values = [real(reading.storage.value(angle(reading.top))) for angle in angles]
        self.gates[spelling] = gate.body(values, reading.context), gate.qubits
        return self.gates[spelling]


def _parts(words: list[str]) -> tuple[str, list[str]]:
    """A statement's gate with its angles, and its operands."""
    text = " ".join(words)
    gate, _, operands = text.rpartition(" ) ") if ")" in text else text.partition(" ")
    return gate, operands.split(" , ")
