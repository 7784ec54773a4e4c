"""Bounds on amplitudes and angles that hold for all values of their variables."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import CONSTANT, Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi_checks.certificates.claims import Inconclusive
from zxgoi_checks.certificates.intervals import Interval, iv, number, real

PARAMETER_RANGE = 2  # in units of π: a bound holds for real variables within ±2π

_I = Cyclotomic.exp_i_pi(Fraction(1, 2))


def literal(diagram: Diagram) -> Diagram:
    """The exact diagram that a rounded one stands for, since a double is a fraction."""
    return diagram if diagram.exact else diagram.map_numbers(literal_phase, literal_amplitude)


def literal_phase(phase: Phase) -> Phase:
    return Phase(phase.terms)


def literal_amplitude(value: Amplitude) -> Amplitude:
    terms = []
    for symbol, held in value.terms.items():
        if not isinstance(held, Cyclotomic):
            re, im = (
                Cyclotomic.rational(Fraction(part) * Fraction(2) ** held.exponent)
                for part in (held.mantissa.real, held.mantissa.imag)
            )
            held = re + im * _I
        terms.append((symbol, held))
    return Amplitude(terms)


@lru_cache(maxsize=1 << 12)
def modulus(value: Amplitude) -> Interval:
    """An interval that holds |value|."""
    if not value.variables:
        return abs(number(value))
    exact = literal_amplitude(value)
    if not (square := exact * exact.conjugate()).variables:
        return iv.sqrt(abs(number(square)))
    sizes = {
        symbol: abs(number(Amplitude.of(held))) * _reach(symbol[0])
        for symbol, held in value.terms.items()
    }
    constant = sizes.pop(CONSTANT, iv.zero)
    return abs(constant + iv.mpf([-1, 1]) * sum(sizes.values(), iv.zero))


def angle_gap(old: Phase, new: Phase) -> Interval:
    """At least |e^(iπ·old) - e^(iπ·new)|."""
    shift = old - new
    slopes = sum(abs(c) * _reach(monomial) for monomial, c in shift.terms if monomial)
    return iv.pi * real(abs((shift.constant + 1) % 2 - 1) + slopes)


def gap(old: Amplitude, new: Amplitude) -> Interval:
    """Its upper end is at least |old - new|."""
    if len(old.terms) == len(new.terms) == 1:
        ((before, x),), ((after, y),) = old.terms.items(), new.terms.items()
        if not before[0] and not after[0]:  # each is a number times e^(iπ·polynomial)
            left, right = number(Amplitude.of(x)), number(Amplitude.of(y))
            return abs(left - right) + abs(right) * angle_gap(Phase(before[1]), Phase(after[1]))
    return modulus(literal_amplitude(old) - literal_amplitude(new))


def largest(*bounds: Interval) -> Interval:
    """The largest upper end, as a point."""
    return max(bound.b for bound in bounds)


def positive(bound: Interval, what: str) -> Interval:
    """The lower end, as a point, which must be above 0."""
    if not bound.a > 0:
        raise Inconclusive(f"{what} is not known to be above 0")
    return bound.a


def _reach(monomial: Monomial) -> int:
    return int(PARAMETER_RANGE ** sum(power for v, power in monomial if not v.boolean))
