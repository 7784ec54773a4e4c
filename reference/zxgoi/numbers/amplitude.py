"""The coefficients of token states and the entries of linear maps."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import SupportsComplex, SupportsFloat

from zxgoi.errors import InvalidInput, require_type, unexpected
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Symbol, Variable, collect, multiply
from zxgoi.numbers.printing import amplitude_text
from zxgoi.numbers.rounded import Rounded

Number = Cyclotomic | Rounded

CONSTANT: Symbol = ((), ())


class Amplitude:
    """A complex number, which may depend on variables. Exact unless something was rounded.

    >>> (Amplitude.exp_i_pi(Fraction(1, 4)) * Amplitude.sqrt2(-1))
    (1+i)/2
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Symbol, Number]] = ()) -> None:
        total: dict[Symbol, Number] = {}
        try:
            pairs = iter(terms)
        except TypeError:
            raise unexpected(
                terms, "use Amplitude.of for a number: Amplitude takes terms"
            ) from None
        for symbol, number in pairs:
            total[symbol] = _add(total[symbol], number) if symbol in total else number
        self.terms: dict[Symbol, Number] = {s: n for s, n in total.items() if n}

    @staticmethod
    def of(value: Amplitude | Number | Fraction | complex) -> Amplitude:
        """Integers and fractions are exact; floats and complex numbers count as rounded."""
        if isinstance(value, Amplitude):
            return value
        if isinstance(value, int | Fraction):
            value = Cyclotomic.rational(value)
        elif not isinstance(value, Number):
            if not isinstance(value, float | complex):  # the test below is slow
                require_type(value, SupportsFloat | SupportsComplex, "a number is needed")
            if not cmath.isfinite(value):
                raise InvalidInput(f"{value} is not a finite number")
            value = Rounded(value)
        return Amplitude([(CONSTANT, value)])

    @staticmethod
    def sqrt2(power: int = 1) -> Amplitude:
        """√2 to the given power."""
        whole = Amplitude.of(Fraction(2) ** (power // 2))
        return whole * Amplitude.of(Cyclotomic(8, [(1, 1), (-1, 1)])) if power % 2 else whole

    @staticmethod
    def exp_i_pi(angle: Phase | Fraction | int) -> Amplitude:
        """e^(iπ·angle)."""
        angle = Phase.of(angle)
        exp = Cyclotomic.exp_i_pi if angle.exact else Rounded.exp_i_pi
        result = Amplitude.of(exp(Fraction(0)))
        for monomial, coefficient in angle.terms:
            real = tuple(factor for factor in monomial if not factor[0].boolean)
            booleans = tuple(factor for factor in monomial if factor[0].boolean)
            if real:
                factor = Amplitude([(((), ((real, coefficient),)), exp(Fraction(0)))])
            else:
                factor = Amplitude.of(exp(coefficient))
            if booleans:
                # For b in {0, 1}, z^b = 1 + b(z - 1).
                factor = ONE + Amplitude.polynomial(Phase(((booleans, Fraction(1)),))) * (
                    factor - 1
                )
            result *= factor
        return result

    @staticmethod
    def polynomial(value: Phase) -> Amplitude:
        """The polynomial itself as a number, and not as an angle."""
        result = Amplitude(((m, ()), Cyclotomic.rational(c)) for m, c in value.terms)
        return result if value.exact else result.rounded()

    @property
    def exact(self) -> bool:
        return all(isinstance(number, Cyclotomic) for number in self.terms.values())

    @property
    def variables(self) -> frozenset[Variable]:
        return frozenset(
            v for m, p in self.terms for v in (*(v for v, _ in m), *Phase(p).variables)
        )

    def number(self) -> Number:
        """The value of an amplitude that has no variables."""
        if self.terms.keys() - {CONSTANT}:
            names = ", ".join(sorted(v.name for v in self.variables))
            raise InvalidInput(f"a number is needed here, so give a value to {names} (--set)")
        return self.terms.get(CONSTANT, Cyclotomic.rational(0))

    def __complex__(self) -> complex:
        return complex(Rounded.of(self.number()))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            other = Amplitude.of(other)
        return isinstance(other, Amplitude) and self.terms == other.terms

    def __hash__(self) -> int:
        number = self.terms.get(CONSTANT)
        if len(self.terms) == 1 and isinstance(number, Cyclotomic) and number.order == 1:
            return hash(number.as_fraction())  # equal to a Fraction, so it must hash like one
        return hash(frozenset(self.terms.items())) if self else 0

    def __add__(self, other: Amplitude | Fraction | int) -> Amplitude:
        return Amplitude([*self.terms.items(), *Amplitude.of(other).terms.items()])

    def __mul__(self, other: Amplitude | Fraction | int) -> Amplitude:
        other = Amplitude.of(other)
        if self is ONE or other is ONE:
            return other if self is ONE else self
        return Amplitude(
            (_times(s, t), _multiply(a, b))
            for s, a in self.terms.items()
            for t, b in other.terms.items()
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Amplitude:
        return self * -1

    def __sub__(self, other: Amplitude | Fraction | int) -> Amplitude:
        return self + -Amplitude.of(other)

    def __truediv__(self, other: Amplitude | Fraction | int) -> Amplitude:
        """Raises ArithmeticError if the quotient is no amplitude, as 1/(1+a) is not."""
        other = Amplitude.of(other)
        if not other:
            raise ZeroDivisionError("division by zero")
        ((monomial, exponent), number), *more = other.terms.items()
        if monomial or more:
            raise ArithmeticError("cannot divide by an expression with variables")
        return self * Amplitude([(((), (-Phase(exponent)).terms), number.inverse())])

    def conjugate(self) -> Amplitude:
        return Amplitude(
            ((m, (-Phase(p)).terms), n.conjugate()) for (m, p), n in self.terms.items()
        )

    def rounded(self) -> Amplitude:
        """The same value in floating point."""
        return Amplitude((symbol, Rounded.of(n)) for symbol, n in self.terms.items())

    def substitute(self, values: Mapping[str, Phase]) -> Amplitude:
        total = ZERO
        for (monomial, exponent), number in self.terms.items():
            factor = Amplitude.polynomial(Phase(((monomial, Fraction(1)),)).substitute(values))
            turn = Amplitude.exp_i_pi(Phase(exponent).substitute(values))
            total += Amplitude.of(number) * factor * turn
        return total

    def __repr__(self) -> str:
        return amplitude_text(self.terms, exact=self.exact)


def _add(a: Number, b: Number) -> Number:
    if isinstance(a, Cyclotomic) and isinstance(b, Cyclotomic):
        return a + b
    return Rounded.of(a) + Rounded.of(b)


def _multiply(a: Number, b: Number) -> Number:
    if isinstance(a, Cyclotomic) and isinstance(b, Cyclotomic):
        return a * b
    return Rounded.of(a) * Rounded.of(b)


def _times(s: Symbol, t: Symbol) -> Symbol:
    if CONSTANT in (s, t):
        return t if s == CONSTANT else s
    return multiply(s[0], t[0]), collect(s[1] + t[1])


ZERO = Amplitude()
ONE = Amplitude.of(1)
