"""What is left of a network, as gates that the other methods can read.

A gate of the word stays as it is. Only the small matrices that cancelling made are given angles.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from fractions import Fraction

from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.cancelling import matrices, shapes
from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.cyclotomic import Unconfirmed
from zxgoi_oracle.equivalence.cancelling.exact import in_proportion
from zxgoi_oracle.equivalence.cancelling.leftover import Piece
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.network import Derived, History, Merged, Network
from zxgoi_oracle.equivalence.cancelling.words import SWAP, Gate, Word
from zxgoi_oracle.formats.circuits.operations import Body, Operation, Primitive, Wires, reduced

_NEAR = 1e-12  # in units of π


class Synthesis:
    """The pieces so far are within `error` of `phase` times their gates.

    With an `exact` network, every angle is a multiple of π/`order`, and the gates of each piece are
    checked against that network. Otherwise only an angle that is very near such a multiple is one.
    """

    def __init__(self, order: int = 4, exact: Network | None = None) -> None:
        self.phase, self.error = 1 + 0j, 0.0
        self._order, self._exact = order, exact

    def gates(self, piece: Piece) -> Word:
        own = tuple(range(len(piece.wires)))
        word = [self._gate(wires, part) for wires, part in unfolded(piece.history, own)]
        if self._exact:
            leg = self._exact.legs[piece.leg]
            wanted = leg.block.matrix if leg.block and len(own) == 2 else leg.edge
            if not in_proportion(wanted, matrix_of(word, len(own), self._exact.numbers)):
                raise Unconfirmed
        return [g._replace(wires=tuple([piece.wires[k] for k in g.wires])) for g in word]

    def _gate(self, wires: Wires, part: Gate | Derived) -> Gate:
        if isinstance(part, Gate):
            return part._replace(wires=wires)
        matrix = part.matrix
        angles = euler_angles(matrix) if len(matrix) == 4 else _phases(matrix)
        operations = (Operation(kind, self._angle(angle), on) for kind, angle, on in angles)
        body = Body([operation for operation in operations if operation.angle])
        numbers = Arithmetic()
        made = numbers.gate(body, len(wires), False)
        overlap = sum(x.conjugate() * y for x, y in zip(made, matrix, strict=True))
        phase = overlap / abs(overlap)
        self.phase *= phase
        self.error += shapes.distance(matrix, tuple([phase * x for x in made])) + 2 * numbers.error
        return Gate(wires, body)

    def _angle(self, radians: float) -> Phase:
        turns = radians / math.pi
        simple = Fraction(round(turns * self._order), self._order)
        if self._exact or abs(simple - turns) < _NEAR:
            return reduced(Phase.of(simple))
        return reduced(Phase(Phase.of(Fraction(turns)).terms, exact=False))


def unfolded(history: History, wires: Wires) -> Iterator[tuple[Wires, Gate | Derived]]:
    """The factors of a matrix on these wires, in the order of time."""
    waiting = [(history, wires)]
    while waiting:
        history, wires = waiting.pop()
        if isinstance(history, Gate | Derived):
            yield wires, history
        elif isinstance(history, str):
            yield wires, Gate(wires, SWAP)
        elif isinstance(history, Merged):
            waiting.append((history.second, wires[::-1] if history.flip else wires))
            waiting += (history.v, wires[1:]), (history.u, wires[:1]), (history.first, wires)
        else:
            waiting += ((part, wires) for part in reversed(history))


def matrix_of(word: Word, width: int, numbers: Arithmetic) -> Matrix:
    """The product of gates on one or two wires."""
    same = numbers.identity
    result = same if width == 1 else matrices.kron(same, same)
    for gate in word:
        matrix = numbers.gate(gate.body, len(gate.wires), gate.inverted)
        if width == 1:
            result = numbers.then(result, matrix)
            continue
        if len(gate.wires) == 1:
            matrix = numbers.kept(matrices.kron(matrix, same))
        result = numbers.merged(result, same, same, matrix, gate.wires[0] == 1)
    return result


def euler_angles(matrix: Matrix) -> list[tuple[Primitive, float, Wires]]:
    """Rotations about Z, X and Z, in the order of time, that make a unitary up to a phase."""
    a, b, c, d = matrix
    middle = 2 * math.atan2(abs(b), abs(a))
    if abs(b) < _NEAR:
        first, last = cmath.phase(d / a), 0.0
    elif abs(a) < _NEAR:
        first, last = cmath.phase(b / c), 0.0
    else:
        first = cmath.phase(1j * b / a)
        last = cmath.phase(d / a) - first if abs(a) > abs(b) else cmath.phase(c / b) + first
    return [("phase", first, (0,)), ("x_phase", middle, (0,)), ("phase", last, (0,))]


def _phases(diagonal: Matrix) -> list[tuple[Primitive, float, Wires]]:
    a, b, c, d = diagonal[::5]
    angles = {(0,): c / a, (1,): b / a, (0, 1): a * d / (b * c)}
    return [("phase", cmath.phase(ratio), wires) for wires, ratio in angles.items()]
