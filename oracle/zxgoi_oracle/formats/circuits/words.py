"""Typed classical values, and their operators as OpenQASM 3 defines them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from zxgoi.errors import InvalidInput
from zxgoi.generators import as_phase
from zxgoi_oracle.formats.circuits import floats, logic
from zxgoi_oracle.formats.circuits.functions import require_bits
from zxgoi_oracle.formats.circuits.logic import Bit, Bits
from zxgoi_oracle.formats.circuits.radians import PI, Real
from zxgoi_oracle.formats.common.context import Context

Kind = Literal["bool", "bit", "int", "uint", "angle", "float"]

MACHINE_BITS = 64  # of a `uint` without a size

_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "**": operator.pow,
}  # fmt: skip
_ORDERS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge,
}  # fmt: skip
_BITWISE: dict[str, Callable[[Bit, Bit], Bit]] = {
    "&": logic.all_of, "|": logic.any_of, "^": logic.parity,
}  # fmt: skip
_ON_BITS = {"+": logic.added, "-": logic.subtracted, "*": logic.multiplied}
_MEASURED = "a value that depends on a measurement"


class Word(NamedTuple):
    """A whole number. As an angle it counts in units of 2π/2^width."""

    kind: Kind
    width: int | None
    number: int | Bits  # bits only if some are not known

    @property
    def bits(self) -> Bits:
        return logic.bits_of(self.number) if isinstance(self.number, int) else self.number

    @property
    def digits(self) -> Bits:
        if self.width is None:
            raise InvalidInput(f"an {self.kind} without a size has no single bits")
        return logic.extended(self.bits, self.width)


class Angle(Real):
    """An `angle` without a size. It has any precision, and lies in [0, 2π) like the others."""

    __slots__ = ()


Value = int | Word | Real  # a bare int is made of literals alone


def word(kind: Kind, width: int | None, number: int | Bits) -> Word:
    """Return the number in that type, with what does not fit cut off."""
    if kind == "uint" and width is None and Word(kind, None, number).bits[-1] is not False:
        return word(kind, MACHINE_BITS, number)._replace(width=None)
    if not isinstance(number, int):
        if width is not None:
            number = logic.extended(number, width) + (False,) * (kind != "int")
        known = logic.number_of(number)
        return Word(kind, width, logic.trimmed(number) if known is None else known)
    if width is None:
        require_bits(number.bit_length())
        return Word(kind, None, number)
    lowest = -(1 << width - 1) if kind == "int" else 0
    return Word(kind, width, (number - lowest) % (1 << width) + lowest)


def same_number(a: Word, b: Word) -> bool:
    """Whether two words are seen to be equal on all outcomes of the measurements."""
    if isinstance(a.number, int) and isinstance(b.number, int):
        return a.number == b.number
    return all(x is y for x, y in logic.paired(a.bits, b.bits))


def register(digits: Sequence[Bit], kind: Kind = "bit") -> Word:
    return word(kind, len(digits), (*digits, False))


def boolean(bit: Bit) -> Word:
    return Word("bool", 1, int(bit) if isinstance(bit, bool) else (bit, False))


def truth(value: Value) -> Bit:
    if isinstance(value, Real):
        return bool(floats.sign_of_difference(value, Real.of(0)))
    number = as_word(value).number
    return bool(number) if isinstance(number, int) else logic.any_of(*number)


def as_word(value: Value) -> Word:
    if isinstance(value, Real):
        raise InvalidInput("a whole number is needed here, not a float")
    return Word("int", None, value) if isinstance(value, int) else value


def whole(value: Value) -> int:
    if not isinstance(number := as_word(value).number, int):
        raise InvalidInput(f"{_MEASURED} is not supported here")
    return number


def real(value: Value) -> Real:
    if isinstance(value, Angle):
        return Real(value.terms.items(), value.exact, value.error)
    if isinstance(value, Real):
        return value
    if isinstance(value, Word) and value.kind == "angle" and value.width:
        return Real.of(Fraction(2 * whole(value), 1 << value.width)) * PI
    return Real.of(whole(value))


def cast(value: Value, kind: Kind, width: int | None) -> Value:
    if kind == "bool" or (kind == "bit" and width is None):
        return boolean(truth(value))
    if kind == "float":
        return real(value)
    if kind == "angle":
        return _angle(value, width)
    if kind != "bit" and _is_angle(value):
        raise InvalidInput(f"an angle cannot become an {kind}; cast it to bits or to a float first")
    if isinstance(value, Real):
        if kind == "bit":
            raise InvalidInput("a float, or an angle without a size, cannot become bits")
        value = int(floats.near_whole(value))
    return word(kind, width, as_word(value).number)


def given(name: str, kind: Kind, width: int | None, context: Context) -> Value:
    """Return the whole number that the user gave for a program's input."""
    setting = (context.options.get("values") or {}).get(name)
    value = None if setting is None else as_phase(setting)
    if value is None or value.variables or value.constant.denominator > 1:
        raise InvalidInput(
            f"an input of type '{kind}' needs a whole number: give --set {name}=NUMBER"
        )
    held = cast(int(value.constant), kind, width)
    if whole(held) != value.constant:
        raise InvalidInput(f"the input {name} cannot hold {value.constant}")
    return held


def _is_angle(value: Value) -> bool:
    return isinstance(value, Angle) or (isinstance(value, Word) and value.kind == "angle")


def _angle(value: Value, width: int | None) -> Value:
    as_bits = ("angle", "bit", "bool")
    if isinstance(value, Word) and value.kind in as_bits and width in (None, value.width):
        return value._replace(kind="angle")
    if (radians := real(value)).symbolic:
        return radians
    if width is None:
        rest = radians - Real.of(2 * (floats.turns(radians, Fraction(1)) // 1)) * PI
        return Angle(rest.terms.items(), rest.exact, rest.error)
    turns = floats.turns(radians, Fraction(1, 2 << width))  # a tie goes to the even neighbour
    return word("angle", width, round(turns * (1 << width)))


def choice(condition: Bit, chosen: Value, otherwise: Value) -> Value:
    if condition is True:
        return chosen
    if not isinstance(chosen, Word) or not isinstance(otherwise, Word):
        raise InvalidInput("a float that depends on a measurement is not supported")
    bits = tuple(logic.choice(condition, *p) for p in logic.paired(chosen.bits, otherwise.bits))
    return word(chosen.kind, chosen.width, bits)


def unary(sign: str, value: Value) -> Value:
    if sign == "!":
        return boolean(logic.negation(truth(value)))
    if sign == "~":
        kind, width, _ = value = as_word(value)
        return word(kind, width, tuple(map(logic.negation, value.bits)))
    if not isinstance(value, Word):
        return _angle(-value, None) if isinstance(value, Angle) else -value
    return binary("-", Word(value.kind, value.width, 0), value)


def binary(sign: str, left: Value, right: Value) -> Value:
    if sign in ("&&", "||"):
        return boolean(_BITWISE[sign[0]](truth(left), truth(right)))
    if sign in _BITWISE:
        return _bitwise(sign, as_word(left), as_word(right))
    if sign in ("<<", ">>"):
        return _shifted(sign, as_word(left), whole(right))
    if sign == "/" and _is_angle(right) and not (_is_angle(left) or isinstance(left, Real)):
        raise InvalidInput("an integer cannot be divided by an angle")
    if isinstance(left, Real) or isinstance(right, Real):
        result = _on_reals(sign, real(left), real(right))
        is_unsized = isinstance(left, Angle) or isinstance(right, Angle)
        return _of_unsized_angles(sign, left, right, result) if is_unsized else result
    a, b = as_word(left), as_word(right)
    angles = [side for side in (a, b) if side.kind == "angle"]
    if len(angles) == 2 and a.width != b.width:
        width = max(a.width or 0, b.width or 0)
        a, b = angles = [
            word("angle", width, (False,) * (width - len(w.digits)) + w.bits) for w in angles
        ]
    if angles and (sign == "**" or (sign != "/" and (sign == "*") == (len(angles) == 2))):
        return _on_reals(sign, real(a), real(b))
    if sign in _ORDERS:
        return boolean(_compared(sign, a, b))
    if sign == "**" and whole(b) < 0:
        return real(a) ** real(b)
    number = _on_integers(sign, a, b)
    if angles and not (sign == "/" and len(angles) == 2):
        return word("angle", angles[0].width, number)
    if angles:
        return word("uint", a.width, number)
    total = word("int", None, number)
    return whole(total) if isinstance(left, int) and isinstance(right, int) else total


def _of_unsized_angles(sign: str, left: Value, right: Value, result: Value) -> Value:
    """Give a result its type: angles add up to an angle, and an integer scales one."""
    if _is_angle(left) and _is_angle(right):
        if sign == "/":
            return cast(result, "uint", None)
        return _angle(result, None) if sign in ("+", "-") else result
    by_float = any(isinstance(side, Real) and not _is_angle(side) for side in (left, right))
    return _angle(result, None) if sign in ("*", "/") and not by_float else result


def rotated(value: Value, distance: int) -> Word:
    kind, _, _ = value = as_word(value)
    digits = value.digits
    cut = -distance % max(len(digits), 1)
    return register(digits[cut:] + digits[:cut], kind)


def popcount(value: Value) -> Word:
    total: Bits = (False,)
    for bit in as_word(value).digits:
        total = logic.added(total, (bit, False))
    return word("uint", None, total)


def effort(sign: str, *values: Value) -> int:
    """About how many gates an operator may come to."""
    words = [value for value in values if isinstance(value, Word)]
    if all(isinstance(value.number, int) for value in words):
        return sum(value.width or 0 for value in words) // 64
    sizes = [len(as_word(value).bits) for value in values if not isinstance(value, Real)]
    return sum(sizes) * (min(sizes) if sign == "*" else 1)


def _bitwise(sign: str, a: Word, b: Word) -> Word:
    if a.kind == b.kind == "bit" and a.width != b.width:
        raise InvalidInput(f"{sign} needs registers of one size, not {a.width} and {b.width}")
    bits = tuple(_BITWISE[sign](*pair) for pair in logic.paired(a.bits, b.bits))
    wider = max(a, b, key=lambda side: side.width or 0)
    fits = wider.width is not None and all(
        w.width or len(w.bits) <= wider.width + 1 for w in (a, b)
    )
    return word(wider.kind, wider.width, bits) if fits else word("int", None, bits)


def _shifted(sign: str, value: Word, distance: int) -> Word:
    if distance < 0:
        raise InvalidInput("a shift by a negative number is not defined")
    require_bits(distance)
    bits = value.bits
    moved = (False,) * distance + bits if sign == "<<" else bits[distance:] or bits[-1:]
    return word("int", None, moved) if value.kind == "bool" else word(*value[:2], moved)


def _on_reals(sign: str, a: Real, b: Real) -> Value:
    if sign in _ORDERS:
        return boolean(_ORDERS[sign](floats.sign_of_difference(a, b), 0))
    if sign == "%":
        return a - b * Real.of(int(floats.near_whole(a / b)))
    result: Real = _ARITHMETIC[sign](a, b)
    return result


def _compared(sign: str, a: Word, b: Word) -> Bit:
    if isinstance(a.number, int) and isinstance(b.number, int):
        return bool(_ORDERS[sign](a.number, b.number))
    if sign in ("==", "!="):
        return logic.parity(logic.same(a.bits, b.bits), sign == "!=")
    lower, upper = (a, b) if sign in ("<", ">=") else (b, a)
    return logic.parity(logic.subtracted(lower.bits, upper.bits)[-1], sign.endswith("="))


def _on_integers(sign: str, a: Word, b: Word) -> int | Bits:
    """A quotient is rounded towards 0, as in C."""
    x, y = a.number, b.number
    if sign in "/%" and y == 0:
        raise InvalidInput("division by zero")
    if isinstance(x, int) and isinstance(y, int):
        if sign in "/%":
            quotient = int(Fraction(x, y))
            return quotient if sign == "/" else x - y * quotient
        if sign == "**":
            require_bits((abs(x).bit_length() - 1) * y if x else 0)
        return int(_ARITHMETIC[sign](x, y))
    if sign in _ON_BITS:
        return _ON_BITS[sign](a.bits, b.bits)
    if sign in "/%" and isinstance(y, int) and y > 0 and y.bit_count() == 1 and a.bits[-1] is False:
        cut = y.bit_length() - 1
        return (*(a.bits[cut:] if sign == "/" else a.bits[:cut]), False)
    raise InvalidInput(f"the operator {sign} is not supported on {_MEASURED}")
