"""Linear algebra over GF(2).

A vector is a *mask*: a Python integer whose set bits are the coordinates that are 1. In an
*affine form*, coordinate 0 is the constant 1 and the others are variables.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import compress, count

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")


def members(mask: int) -> list[int]:
    """Return the coordinates that are 1, in ascending order.

    >>> members(0b10110)
    [1, 2, 4]
    """
    if 8 * mask.bit_count() > mask.bit_length() + 32:  # so many that a scan of all bits is faster
        return list(compress(count(), bin(mask)[:1:-1].encode().translate(_DIGIT_VALUES)))
    found = []
    while mask:
        found.append(coordinate := mask.bit_length() - 1)
        mask ^= 1 << coordinate
    found.reverse()
    return found


def ones(mask: int) -> Iterator[int]:
    """Yield each set bit of the mask as a power of 2, the lowest first."""
    while mask:
        yield (low := mask & -mask)
        mask ^= low


def mask_of(coordinates: Iterable[int]) -> int:
    """Return the mask that has these distinct coordinates."""
    return sum([1 << coordinate for coordinate in coordinates])


class Echelon:
    """The reduced row echelon form of some vectors, by Gauss–Jordan elimination.

    The *pivot* of a row is its highest bit, and no other row has that bit. So vectors with the
    same span give the same `rows`.

    >>> Echelon([0b110, 0b011, 0b101]).rows == {0b100: 0b101, 0b010: 0b011}
    True
    """

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self.rows: dict[int, int] = {}  # by pivot
        self.pivots = 0
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.rows)

    def reduce(self, vector: int) -> int:
        """Add rows to the vector until it has no pivot. The result is 0 if it is in the span."""
        while shared := vector & self.pivots:
            vector ^= self.rows[shared & -shared]
        return vector

    def add(self, vector: int) -> bool:
        """Extend the span by a vector, and return whether the vector was independent."""
        if not (vector := self.reduce(vector)):
            return False
        pivot = 1 << vector.bit_length() - 1
        for other, row in self.rows.items():
            if row & pivot:
                self.rows[other] = row ^ vector
        self.rows[pivot] = vector
        self.pivots |= pivot
        return True


class Basis:
    """A basis chosen from a list of affine forms, the earliest first, and each form in that basis.

    Member j of the basis is the mask `2 << j`. `expressions[k]` is form k as an affine form in the
    members. A form is appended with `extend`; there may be `capacity` forms in all.
    """

    def __init__(self, forms: Iterable[int], capacity: int) -> None:
        self.expressions: list[int] = []
        self.shared = 0  # the members that occur in the expression of another form
        # Each row of the echelon form carries, in its low bits, the members that add up to it.
        self._echelon, self._shift = Echelon(), capacity + 1
        self.extend(forms)

    def extend(self, forms: Iterable[int]) -> None:
        echelon, shift = self._echelon, self._shift
        for form in forms:
            expression = echelon.reduce((form & ~1) << shift)
            if expression >> shift:
                member = 2 << len(echelon.rows)
                echelon.add(expression | member)
                expression = member
            else:
                self.shared |= expression
            self.expressions.append(expression | form & 1)

    def duals(self) -> dict[int, int]:
        """Return, for each member, a change of the variables that flips this member alone."""
        duals = {2 << k: 0 for k in range(len(self._echelon))}
        for pivot, row in self._echelon.rows.items():
            for member in ones(row & (1 << self._shift) - 1):
                duals[member] |= pivot >> self._shift
        return duals

    def kernel(self, variables: int) -> dict[int, int]:
        """Return a basis of the changes of `variables` that flip no form.

        Each change is keyed by a variable that no other one changes.
        """
        shift = self._shift
        kernel = {bit: bit for bit in ones(variables & ~(self._echelon.pivots >> shift))}
        for pivot, row in self._echelon.rows.items() if kernel else ():
            for bit in ones((row ^ pivot) >> shift):
                kernel[bit] |= pivot >> shift
        return kernel
