"""Our numbers in PyZX's words, where it has words for them."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Monomial
from zxgoi.numbers.rounded import Rounded
from zxgoi_oracle.formats.common.numbers import complex_number
from zxgoi_oracle.formats.pyzx.numbers import ROUNDED


class Summand(NamedTuple):
    """weight · monomial · e^(iπ·angle). It is rounded if the angle is."""

    weight: Fraction
    monomial: Monomial
    angle: Phase


def summands(value: Amplitude) -> list[Summand]:
    parts = []
    for (monomial, exponent), number in value.terms.items():
        if isinstance(number, Cyclotomic):
            weights = {
                Fraction(2 * k, number.order): Fraction(c, number.denominator)
                for k, c in number.terms.items()
            }
        else:
            unit, (real, imaginary) = Fraction(2) ** number.exponent, _parts(number.mantissa)
            weights = {Fraction(0): real * unit, Fraction(1, 2): imaginary * unit}
        symbolic = Phase(exponent, isinstance(number, Cyclotomic))
        parts += [Summand(w, monomial, symbolic + angle) for angle, w in weights.items() if w]
    return parts


def phase_text(phase: Phase, *, pi: bool = True) -> str:
    """Without `pi`, a constant is a bare fraction, as in a label or the scalar."""
    if pi and phase and not phase.variables:
        top, slash, bottom = _fraction(phase.constant).partition("/")
        return f"{'' if top == '1' else top}π{slash}{bottom}"
    terms = (
        "⋅".join([_fraction(c), *(v.name + f"^{power}" * (power > 1) for v, power in monomial)])
        for monomial, c in phase.terms
    )
    return " + ".join(terms) or "0"


def label_json(value: Amplitude) -> str | None:
    """The label of a box with this value, if one says it all."""
    parts = summands(value)
    if not value.variables and (not value.exact or any(part.angle for part in parts)):
        number = complex(value)
        fits = number and math.isfinite(abs(number.real) + abs(number.imag))
        if fits and (complex_number(number) == value or Amplitude.of(number) == value):
            return str(number)
    # PyZX takes the coefficient of a Boolean variable modulo 2, even in a label.
    if any(part.angle for part in parts) or any(v.boolean for v in value.variables):
        return None
    return polynomial_label(Phase(tuple((part.monomial, part.weight) for part in parts)))


def polynomial_label(value: Phase) -> str:
    """A long integer is written as a fraction, or PyZX would read it as a double."""
    text = phase_text(value, pi=False)
    return f"{text}/1" if text.lstrip("-").isdecimal() and len(text) > 15 else text


def scalar_json(value: Amplitude) -> dict[str, Any] | None:
    """The scalar's fields, if they can hold the value."""
    if not value:
        return {"power2": 0, "phase": "0", "is_zero": True}
    ((monomial, exponent), number), *more = value.terms.items()
    if monomial or more:
        return None
    if isinstance(number, Rounded):
        fields = {"floatfactor": str(number.mantissa), ROUNDED: True}
        return {"power2": 2 * number.exponent, "phase": _angle(Phase(exponent)), **fields}
    if number.denominator & (number.denominator - 1):
        return None
    for power in (0, 1):
        (weight, _, angle), *others = summands(value * Amplitude.sqrt2(-power))
        if not others and abs(weight.numerator).bit_count() == 1:
            power += 2 * (weight.numerator.bit_length() - weight.denominator.bit_length())
            return {"power2": power, "phase": _angle(angle + int(weight < 0))}
    if max(map(abs, number.terms.values())).bit_length() > 53:
        return None
    return {
        "power2": 2 * (1 - number.denominator.bit_length()),
        "phase": _angle(Phase(exponent)),
        "sum_of_phases": {
            _fraction(Fraction(2 * k, number.order)): c for k, c in number.terms.items()
        },
    }


def _angle(angle: Phase) -> str:
    return phase_text(angle.reduced(), pi=False)


def _parts(number: complex) -> tuple[Fraction, Fraction]:
    return Fraction(number.real), Fraction(number.imag)


def _fraction(value: Fraction) -> str:
    top, bottom = (f"{Decimal(n):f}" for n in value.as_integer_ratio())  # str() has a digit limit
    return top if bottom == "1" else f"{top}/{bottom}"
