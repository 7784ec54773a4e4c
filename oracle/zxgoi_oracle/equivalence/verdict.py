"""What a method finds out about A = λ·B: a verdict, and the evidence for it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.equivalence.zeros import summands
from zxgoi_oracle.formats.native.results import entry_name
from zxgoi_oracle.formats.native.versions import with_roots

UpTo = Literal["exact", "phase", "scalar"]
Word = Literal["equal", "different", "undecided"]

_MOST_GUESSES = 64


@dataclass(frozen=True)
class Factor:
    """λ in A = λ·B. The `denominator` is 1 unless the quotient cannot be divided out."""

    numerator: Amplitude
    denominator: Amplitude = ONE

    def __mul__(self, other: Factor) -> Factor:
        return quotient(self.numerator * other.numerator, self.denominator * other.denominator)

    def conjugate(self) -> Factor:
        return Factor(self.numerator.conjugate(), self.denominator.conjugate())

    def __str__(self) -> str:
        if self.denominator == 1:
            return with_roots(self.numerator)
        return f"({self.numerator})/({self.denominator})"


def quotient(top: Amplitude, bottom: Amplitude) -> Factor:
    """top ÷ bottom, divided out if the division is easy or the result has one summand."""
    with suppress(ArithmeticError):
        return Factor(top / bottom)
    # A quotient with one summand takes the first summand of `bottom` to some summand of `top`.
    for summand in summands(top)[:_MOST_GUESSES]:
        with suppress(ArithmeticError):
            guess = summand / summands(bottom)[0]
            if guess * bottom == top:
                return Factor(guess)
    return Factor(top, bottom)


@dataclass(frozen=True)
class Entry:
    """The values of ⟨output|A|input⟩ and ⟨output|B|input⟩."""

    output: str
    input: str
    a: Amplitude
    b: Amplitude

    def __str__(self) -> str:
        key = self.output, self.input
        a, b = with_roots(self.a), with_roots(self.b)
        return f"{entry_name('A', key)} = {a}, {entry_name('B', key)} = {b}"


@dataclass(frozen=True)
class Witness:
    """Why the maps differ, once the variables have `values`. The `kind` is one of these.

    - "shape": the maps have different wires.
    - "entry": they differ at `entry`.
    - "zero": one map is 0, and the other is not 0 at `entry`.
    - "ratio": the ratio of A to B at `entry` is not the ratio at `pivot`.
    - "modulus": A and B differ in modulus at `entry`.
    - "inner-products": exact inner products show the difference, and no entry was found.
    - "distance": a lower bound on the distance shows it, and no entry was found.
    """

    kind: str
    entry: Entry | None = None
    pivot: Entry | None = None
    values: Mapping[str, Phase] = field(default_factory=dict)


@dataclass(frozen=True)
class Distance:
    """Bounds on the least ‖A − λ·B‖ ÷ ‖A‖ over the λ that are allowed.

    The norm is the operator norm, or the diamond norm for mixed maps.
    """

    at_least: float = 0.0
    at_most: float = math.inf

    def __and__(self, other: Distance) -> Distance:
        """The tighter of each bound."""
        return Distance(max(self.at_least, other.at_least), min(self.at_most, other.at_most))


@dataclass(frozen=True)
class Verdict:
    """What a method found.

    For an exact problem the method gives the `word` itself. For a rounded problem it gives only
    the `distance` and the fields that follow, and `tolerance.judged` gives the word.
    """

    word: Word = "undecided"
    factor: Factor | None = None  # maps that differ have one too, if they are in proportion
    witness: Witness | None = None
    reason: str | None = None  # why the problem is undecided
    methods: tuple[str, ...] = ()  # the reductions that led to the verdict, and the last method

    distance: Distance = Distance()
    explained: float = 0.0  # the distance that the rounding of the files could account for
    local: bool = False  # each place was seen to be within the rounding of its own angles
    complete: bool = False  # the bounds are about as tight as any method could make them
    ranged: frozenset[str] = frozenset()  # the bounds need these variables within ±2π
    tolerance: float | None = None  # to which the verdict was judged

    @property
    def decided(self) -> bool:
        return self.word != "undecided"

    def joined(self, later: Verdict) -> Verdict:
        """What two judged verdicts on one problem say together. The result is not judged again."""
        distance = self.distance & later.distance
        if later.decided or self.decided:
            return replace(later if later.decided else self, distance=distance)
        # The reason that comes with the best upper bound says more than another method's limit.
        best = self if self.distance.at_most < min(later.distance.at_most, 1) else later
        return Verdict(
            factor=later.factor or self.factor,
            reason=best.reason or self.reason,
            distance=distance,
            ranged=best.ranged,
            tolerance=best.tolerance if best.explained else self.tolerance,
        )
