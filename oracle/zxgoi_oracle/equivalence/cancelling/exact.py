"""Making the moves of a floating-point search again, with exact numbers.

A matrix is kept only up to a factor that is not 0, so its entries can be sums of roots of unity
with whole coefficients, and nothing is ever divided. The global phase is found afterwards: the
determinant of every gate is a root of unity, so if the word is λ times another word, λ is one too,
and floats can tell which.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from zxgoi_oracle.equivalence.cancelling import matrices
from zxgoi_oracle.equivalence.cancelling.arithmetic import Arithmetic
from zxgoi_oracle.equivalence.cancelling.cyclotomic import Number, Unconfirmed, shortened
from zxgoi_oracle.equivalence.cancelling.matrices import Matrix
from zxgoi_oracle.equivalence.cancelling.network import Move, Network
from zxgoi_oracle.equivalence.cancelling.shapes import are_pauli
from zxgoi_oracle.equivalence.cancelling.words import Word
from zxgoi_oracle.formats.circuits.operations import Operation

_SHORT = 1 << 20  # matrices with smaller coefficients are shared, and their products remembered
_MOST_REMEMBERED = 100_000


def order_of(word: Word) -> int:
    """The least multiple n of 4 for which every angle is a multiple of π/n."""
    bodies = {gate.body for gate in word}
    return math.lcm(4, *{op.angle.constant.denominator for b in bodies for op in b.operations})


def root_of_unity(phase: complex, error: float, order: int) -> Fraction:
    """The multiple of π/order, in units of π, that a phase is known to be."""
    if order > 0.25 / (error + 1e-15):
        raise Unconfirmed
    return Fraction(round(cmath.phase(phase) / math.pi * order), order)


class ExactArithmetic(Arithmetic):
    """Over the sums of powers of ζ = e^(iπ/order)."""

    def __init__(self, order: int) -> None:
        super().__init__()
        self.order = order
        self.zero, self.one = Number({}, order), Number({0: 1}, order)
        self._shared: dict[tuple[Any, ...], Matrix] = {}
        self._ids: set[int] = set()
        self._results: dict[tuple[Any, ...], Any] = {}
        self.identity = self.kept((self.one, self.zero, self.zero, self.one))

    def then(self, first: Matrix, second: Matrix) -> Matrix:
        key = id(first), id(second)
        known: Matrix | None = self._results.get(key)
        return known or self._remembered(key, self.kept(super().then(first, second)))

    def merged(self, first: Matrix, u: Matrix, v: Matrix, second: Matrix, flip: bool) -> Matrix:
        key = id(first), id(u), id(v), id(second), flip
        known: Matrix | None = self._results.get(key)
        return known or self._remembered(key, self.kept(super().merged(first, u, v, second, flip)))

    def scale(self, factor: Any) -> None:
        """Factors do not count here."""

    def kept(self, matrix: Matrix) -> Matrix:
        bits = 0
        for entry in matrix:
            for coefficient in entry.terms.values():
                bits |= abs(coefficient)
        if (twos := bits & -bits) > 1:
            matrix = tuple([entry.divided(twos) for entry in matrix])
        if bits >= _SHORT * twos or len(self._shared) > _MOST_REMEMBERED:
            return matrix
        key = tuple([tuple(sorted(entry.terms.items())) for entry in matrix])
        matrix = self._shared.setdefault(key, matrix)
        self._ids.add(id(matrix))
        return matrix

    def target(self, operation: Operation) -> tuple[Matrix, Any]:
        one = self.one
        if operation.kind == "hadamard":
            eighth = self._root(Fraction(1, 4))
            return (one, one, one, self._root(Fraction(1))), eighth + eighth.conjugate()
        angle = operation.angle.constant
        if operation.kind == "phase":
            return (one, self.zero, self.zero, self._root(angle)), one
        same, other = one + self._root(angle), one + self._root(angle + 1)
        return (same, other, other, same), one + one

    def factors(self, block: Matrix) -> tuple[Matrix, Matrix]:
        """u and v, if the block is u⊗v."""
        if (known := self._results.get(key := (id(block),))) is None:
            q = matrices.quarters(block)
            row, column = divmod(q.index(pivot := _pivot(q)), 4)
            u, v = q[column::4], q[4 * row : 4 * row + 4]
            if any(q[4 * i + j] * pivot != u[i] * v[j] for i in range(4) for j in range(4)):
                raise Unconfirmed
            known = self.kept(shortened(u, pivot)), self.kept(shortened(v, pivot))
            self._remembered(key, known)
        return known[0], known[1]

    def basis(self, basis: Matrix) -> Matrix:
        """The eigenvectors of a Pauli matrix, from their floating-point form."""
        turns = (Fraction(round(2 * cmath.phase(entry) / math.pi), 2) for entry in basis)
        roots = zip(basis, map(self._root, turns), strict=True)
        return self.kept(tuple([root if entry else self.zero for entry, root in roots]))

    def in_bases(self, block: Matrix, bases: Sequence[Matrix]) -> Matrix:
        key = id(block), *map(id, bases), False
        known: Matrix | None = self._results.get(key)
        return known or self._remembered(key, self.kept(matrices.in_bases(block, tuple(bases))))

    def _root(self, angle: Fraction) -> Number:
        return Number({0: 1}, self.order).turned(int(angle * self.order))

    def _remembered(self, key: tuple[Any, ...], result: Any) -> Any:
        """An id stands for a matrix only as long as the matrix lives, as the shared ones do."""
        if all(part in self._ids or isinstance(part, bool) for part in key):
            self._results[key] = result
        return result


def _pivot(entries: Iterable[Number]) -> Number:
    """A short entry that is not 0."""
    if not (nonzero := [entry for entry in entries if entry.is_surely_not_zero()]):
        raise Unconfirmed
    return min(nonzero, key=lambda entry: len(entry.terms))


def in_proportion(m: Matrix, n: Matrix) -> bool:
    k = m.index(_pivot(m))
    return all(x * n[k] == y * m[k] for x, y in zip(m, n, strict=True))


def replayed(word: Word, width: int, log: Iterable[Move], order: int) -> Network:
    """The network after these moves. Raises `Unconfirmed` unless each of them holds exactly."""
    numbers = ExactArithmetic(order)
    network = Network(word, width, numbers)
    for name, number, *rest in log:
        if name == "close":
            network.close(number)
        elif name == "round":
            leg = network.legs[number]
            _require(_HAS_SHAPE[rest[0]](*leg.edge))
            network.round(leg, rest[0], numbers.identity if rest[0] == "scalar" else leg.edge)
        else:
            _move_block(network, numbers, name, number, rest)
    return network


_HAS_SHAPE: dict[str, Callable[[Number, Number, Number, Number], bool]] = {
    "scalar": lambda a, b, c, d: a == d and not (b.terms or c.terms),
    "diagonal": lambda a, b, c, d: not (b.terms or c.terms),
    "antidiagonal": lambda a, b, c, d: not (a.terms or d.terms),
}


def _move_block(
    network: Network, numbers: ExactArithmetic, name: str, number: int, rest: list[Any]
) -> None:
    block = network.block_at(number)
    if name == "merge":
        network.merge(block, network.block_at(block.legs[0].after.number))
    elif name == "cross":
        network.cross(block)
    elif name == "split":
        network.split(block, *numbers.factors(block.matrix))
    elif name == "join":
        network.join(block, network.block_at(rest[0]), rest[1])
    else:
        _require(are_pauli(rest[0]))
        bases = tuple(map(numbers.basis, rest[0]))
        diagonal = numbers.in_bases(block.matrix, bases)
        _require(not any(entry.terms for k, entry in enumerate(diagonal) if k % 5))
        network.diagonalise(block, bases, diagonal)


def _require(holds: bool) -> None:
    if not holds:
        raise Unconfirmed
