"""Is A = λ·B, for two maps of one shape? λ is 1, a phase, or any number but 0.

With variables the question is asked for all their values at once, and λ may depend on them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_checks.compare import first_difference, log2_size
from zxgoi_oracle.equivalence.pairing import Key, Pair
from zxgoi_oracle.equivalence.zeros import (
    generic_values,
    never_zero,
    same_zeros,
    summands,
    trial_values,
)
from zxgoi_oracle.formats.native.results import entry_name
from zxgoi_oracle.formats.native.versions import with_roots

UpTo = Literal["exact", "phase", "scalar"]

MAX_BOOLEAN_CASES = 1 << 12
_MAX_GUESSES = 64
_LONG = 16  # summands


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


@dataclass(frozen=True)
class Entry:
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
    """Why the maps are not related, once the variables have `values`.

    `kind` is "shape"; "entry" (they differ there); "zero" (one map is 0 and the other is not
    there); "ratio" (its ratio is not that at `pivot`); or "modulus" (the factor is no phase).
    """

    kind: str
    entry: Entry | None = None
    pivot: Entry | None = None
    values: Mapping[str, Phase] = field(default_factory=dict)


@dataclass(frozen=True)
class Bound:
    """How far apart rounded maps are at most, if their entries were not all compared.

    `norm` is "angles" (moving the rounded angles by `error` radians in all makes the maps equal),
    "operator" (relative to A's own norm), or "parts" (it holds in each part that was compared).
    """

    norm: str
    error: float


@dataclass(frozen=True)
class Relation:
    """It holds if there is neither a `witness` nor a `doubt`."""

    factor: Factor | None = None
    witness: Witness | None = None
    doubt: str | None = None
    bound: Bound | None = None

    @property
    def holds(self) -> bool:
        return not (self.witness or self.doubt)


def relate(
    pairs: Mapping[Key, Pair], up_to: UpTo, tolerance: float | None, angles: Iterable[Phase]
) -> Relation:
    """`angles` are the diagrams' phases, which hint at the values where a map may vanish."""
    return _Comparison(up_to, tolerance, tuple(angles)).decide(pairs)


@dataclass
class _Comparison:
    up_to: UpTo
    tolerance: float | None
    angles: tuple[Phase, ...]
    spent: int = 0

    def decide(self, pairs: Mapping[Key, Pair]) -> Relation:
        variables = sorted({v for pair in pairs.values() for x in pair for v in x.variables})
        # To multiply long formulas takes far longer than to try some values.
        long = variables and any(len(x.terms) > _LONG for pair in pairs.values() for x in pair)
        if long and (differing := self._at_some(pairs, generic_values(variables))):
            return differing
        relation = self._as_formulas(pairs)
        if not variables:
            return relation
        if relation.factor and not relation.witness:
            booleans = [v for v in variables if v.boolean]
            if self._holds_everywhere(relation.factor, pairs, bool(booleans)):
                return relation
            if booleans:
                return self._by_cases(pairs, booleans[0])
        if differing := self._at_some(pairs, trial_values(variables, self.angles)):
            return differing
        if relation.witness:
            return relation
        doubt = "A = λ·B wherever neither map is 0, but one may be 0 where the other is not"
        return replace(relation, doubt=doubt)

    def _at_some(
        self, pairs: Mapping[Key, Pair], points: Iterable[dict[str, Phase]]
    ) -> Relation | None:
        for values in points:
            if witness := self._as_formulas(_at(pairs, values)).witness:
                return Relation(witness=replace(witness, values=values))
        return None

    def _as_formulas(self, pairs: Mapping[Key, Pair]) -> Relation:
        """A witness is always right. A factor may fail at values where the pivot vanishes."""
        a, b = ({key: pair[side] for key, pair in pairs.items() if pair[side]} for side in (0, 1))

        def entry(key: Key) -> Entry:
            return Entry(*key, *pairs[key])

        if (key := first_difference(a, b, self.tolerance)) is None:
            return Relation(Factor(ONE))
        if self.up_to == "exact":
            return Relation(witness=Witness("entry", entry(key)))
        if not (a and b):
            return Relation(witness=Witness("zero", entry(key)))
        if self.tolerance is None:
            pivot = min(b, key=lambda key: (len(b[key].terms), len(str(b[key]))))
        else:
            pivot = max(b, key=lambda key: log2_size([b[key]]))
        top, bottom = pairs[pivot]
        left = {key: value * bottom for key, value in a.items()}
        right = {key: value * top for key, value in b.items()}
        if (key := first_difference(left, right, self.tolerance)) is not None:
            return Relation(witness=Witness("ratio", entry(key), entry(pivot)))
        factor = quotient(top, bottom)
        if self.up_to == "phase":
            left, right = ({pivot: x * x.conjugate()} for x in (top, bottom))
            if first_difference(left, right, self.tolerance) is not None:
                return Relation(factor, Witness("modulus", entry(pivot)))
        return Relation(factor)

    def _holds_everywhere(self, factor: Factor, pairs: Mapping[Key, Pair], booleans: bool) -> bool:
        top, bottom = factor.numerator, factor.denominator
        if never_zero(top) and never_zero(bottom):
            return True
        if booleans:  # b(1 - b) = 0, so cross products can agree with no factor behind them
            return False
        # The entries are analytic, so what holds where the pivot is not 0 holds in the limit too.
        return self.up_to == "phase" or same_zeros(list(pairs.values()), top, bottom)

    def _by_cases(self, pairs: Mapping[Key, Pair], boolean: Variable) -> Relation:
        self.spent += 1
        if self.spent >= MAX_BOOLEAN_CASES:
            raise LimitReached(
                f"the Boolean variables need more than {MAX_BOOLEAN_CASES:,} cases; "
                "giving some a value (--set) would help"
            )
        halves = []
        for bit in (0, 1):
            value = {boolean.name: Phase.of(bit)}
            halves.append(half := self.decide(_at(pairs, value)))
            if half.witness:
                return Relation(
                    witness=replace(half.witness, values={**value, **half.witness.values})
                )
        off, on = halves
        assert off.factor is not None
        assert on.factor is not None
        b = Amplitude.polynomial(Phase.variable(boolean.name, boolean=True))
        top = off.factor.numerator + b * (on.factor.numerator - off.factor.numerator)
        bottom = off.factor.denominator + b * (on.factor.denominator - off.factor.denominator)
        return Relation(Factor(top, bottom), doubt=off.doubt or on.doubt)


def _at(pairs: Mapping[Key, Pair], values: Mapping[str, Phase]) -> dict[Key, Pair]:
    return {key: (a.substitute(values), b.substitute(values)) for key, (a, b) in pairs.items()}


def quotient(top: Amplitude, bottom: Amplitude) -> Factor:
    with suppress(ArithmeticError):
        return Factor(top / bottom)
    for guess in _guesses(top, bottom):
        if guess * bottom == top:
            return Factor(guess)
    return Factor(top, bottom)


def _guesses(top: Amplitude, bottom: Amplitude) -> Iterator[Amplitude]:
    """If a quotient has one summand, then it takes some summand of `bottom` to one of `top`."""
    for mine in summands(top)[:_MAX_GUESSES]:
        with suppress(ArithmeticError):
            yield mine / summands(bottom)[0]
