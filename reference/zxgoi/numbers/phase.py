"""Angles, in units of π: rational polynomials in real and Boolean variables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from zxgoi.errors import unexpected
from zxgoi.numbers.polynomial import Polynomial, Variable, collect, multiply
from zxgoi.numbers.printing import phase_text

_ZERO = Fraction(0)


@dataclass(frozen=True, slots=True, repr=False)
class Phase:
    """An angle in units of π. It is not `exact` if it was rounded, as radians are.

    >>> Phase.of(Fraction(1, 4)) * 3 + Phase.variable("a")
    a+3π/4
    """

    terms: Polynomial = ()
    exact: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.terms, tuple):
            raise unexpected(self.terms, "use Phase.of for an angle: Phase takes terms")

    @staticmethod
    def of(value: Phase | Fraction | int) -> Phase:
        if isinstance(value, Phase):
            return value
        return Phase((((), _finite(value)),)) if value else Phase()

    @staticmethod
    def variable(name: str, *, boolean: bool = False) -> Phase:
        return Phase(((((Variable(name, boolean), 1),), Fraction(1)),))

    @staticmethod
    def radians(value: Fraction | float) -> Phase:
        import mpmath  # slow to load, and most diagrams have no radians

        angle = _finite(value)
        # A large angle needs as many more digits of π, or nothing is left of it modulo 2π.
        bits = 96 + int(abs(angle)).bit_length()
        with mpmath.workprec(bits + 8):
            pi = Fraction(int(mpmath.ldexp(mpmath.pi, bits)), 1 << bits)
        return Phase(collect([((), angle / pi)]), exact=not angle)

    @property
    def constant(self) -> Fraction:
        """The part without variables."""
        return self.terms[0][1] if self.terms and not self.terms[0][0] else _ZERO  # it sorts first

    @property
    def variables(self) -> frozenset[Variable]:
        return frozenset(v for monomial, _ in self.terms for v, _ in monomial)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Phase | Fraction | int) -> Phase:
        other = Phase.of(other)
        return Phase(collect(self.terms + other.terms), self.exact and other.exact)

    def __mul__(self, other: Phase | Fraction | int) -> Phase:
        if not isinstance(other, Phase):
            return Phase(tuple((m, c * other) for m, c in self.terms if other), self.exact)
        terms = ((multiply(m, n), c * d) for m, c in self.terms for n, d in other.terms)
        return Phase(collect(terms), self.exact and other.exact)

    def __neg__(self) -> Phase:
        return Phase(tuple((m, -c) for m, c in self.terms), self.exact)

    def __sub__(self, other: Phase | Fraction | int) -> Phase:
        return self + -Phase.of(other)

    def __truediv__(self, divisor: Fraction | int) -> Phase:
        return self * (1 / Fraction(divisor))

    def reduced(self) -> Phase:
        """The same angle with its constant in [0, 2), or in [-1, 1] as a double if rounded."""
        constant = self.constant
        if self.exact and 0 <= constant.numerator < 2 * constant.denominator:
            return self
        wanted = constant % 2 if self.exact else Fraction(float(constant - 2 * round(constant / 2)))
        return self if wanted == constant else self + (wanted - constant)

    def substitute(self, values: Mapping[str, Phase]) -> Phase:
        total = Phase(exact=self.exact)
        for monomial, coefficient in self.terms:
            product = Phase.of(coefficient)
            for v, power in monomial:
                for _ in range(power):
                    product *= values.get(v.name, Phase.variable(v.name, boolean=v.boolean))
            total += product
        return total

    def __repr__(self) -> str:
        return phase_text(self.terms, exact=self.exact)


def _finite(value: Fraction | float) -> Fraction:
    try:
        return Fraction(value)
    except (TypeError, ValueError, ArithmeticError):
        raise unexpected(value, "an angle must be a finite real number") from None
