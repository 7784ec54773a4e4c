"""OpenQASM 3's integer conversions, which are those of C99.

The operators of `words` compute without overflow. Here their operands are first converted to a
common type, and an unsigned result wraps around. Signed overflow is undefined in C, so a signed
result keeps its true value.
"""

from __future__ import annotations

from typing import NamedTuple

from zxgoi_oracle.formats.circuits import words
from zxgoi_oracle.formats.circuits.words import MACHINE_BITS, Value, Word
from zxgoi_oracle.formats.common.context import Context

_INT_BITS = 32  # a narrower integer is promoted to an int of this size
_ARITHMETIC = ("+", "-", "*", "/", "%", "**")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


class _Type(NamedTuple):
    """C's rules for two integers come to taking the larger of their types, in this order."""

    bits: int
    unsigned: bool


class Arithmetic:
    """The operators of one program. Qiskit does not promote a narrow `uint`; C does."""

    def __init__(self, context: Context, version: int, promotes: bool) -> None:
        self.context, self.version, self.promotes = context, version, promotes

    def binary(self, sign: str, a: Value, b: Value, fraction: bool = False) -> Value:
        """`fraction` says that a quotient of untyped integers is usually meant as a real one."""
        if not (_is_integer(a) and _is_integer(b)):
            return words.binary(sign, a, b)
        are_untyped = isinstance(a, int) and isinstance(b, int)
        if sign == "/" and _leaves_a_rest(a, b) and self._keeps_the_rest(fraction and are_untyped):
            return words.real(a) / words.real(b)
        signed = a.width if isinstance(a, Word) and a.kind == "int" else None
        if sign in ("==", "!=") and isinstance(b, int) and b > 0 and b.bit_length() == signed:
            self.context.assume(f"an int[{signed}] has a sign, so it is never {b}; was uint meant?")
        if are_untyped or self.version == 2 or sign not in _ARITHMETIC + _COMPARISONS:
            return words.binary(sign, a, b)
        return self._converted(sign, a, b)

    def unary(self, sign: str, value: Value) -> Value:
        is_typed = isinstance(value, Word) and _is_integer(value)
        return self.binary("-", 0, value) if sign == "-" and is_typed else words.unary(sign, value)

    def _keeps_the_rest(self, usually: bool) -> bool:
        """Decide whether a quotient of integers is a fraction, and note the other reading."""
        if dialect := self.context.dialect("openqasm2", "openqasm3"):
            return dialect == "openqasm2"
        self.context.assume(
            "in pow(…), and with a loop's counter in an angle, a quotient is not rounded down: "
            "1/2 is 0.5; with --dialect openqasm3 it is 0"
            if usually
            else "a quotient of integers is whole: 1/2 is 0; with --dialect openqasm2 it is 0.5"
        )
        return usually

    def _converted(self, sign: str, a: Value, b: Value) -> Value:
        operands = (a,) if sign == "**" else (a, b)
        common = max(map(_promoted, operands))
        if common.unsigned and sign != "**":
            a, b = self._wrapped(a, common.bits), self._wrapped(b, common.bits)
        result = words.binary(sign, a, b)
        if sign in _COMPARISONS or not isinstance(result, Word):
            return result
        if not common.unsigned and (narrow := _narrow_type(operands)):
            return self._of_narrow(result, narrow)
        if common.unsigned:
            return self._wrapped(result, common.bits)
        return _signed(result, common.bits)

    def _wrapped(self, value: Value, bits: int) -> Word:
        old = words.as_word(value)
        new = words.word("uint", bits, old.number)
        if not words.same_number(old, new):
            self.context.assume(
                f"an unsigned value wraps around at {bits} bits, as in C: 0 - 1 is 2**{bits} - 1"
            )
        return new

    def _of_narrow(self, exact: Word, narrow: Word) -> Word:
        """Return the result of arithmetic on short unsigned values, on which tools disagree."""
        wrapped = words.word(narrow.kind, narrow.width, exact.number)
        dialect = self.context.dialect("openqasm3", "qiskit")
        wraps = dialect == "qiskit" if dialect else narrow.kind == "bit" or not self.promotes
        if not dialect and not words.same_number(exact, wrapped):
            self.context.assume(
                f"arithmetic on a {narrow.kind}[{narrow.width}] wraps around at its size, as in "
                "Qiskit; --dialect openqasm3 promotes it to an int first, as C does"
                if wraps
                else f"a uint[{narrow.width}] is promoted to an int in arithmetic, as in C; "
                "with --dialect qiskit the result wraps around at its size"
            )
        return wrapped if wraps else _signed(exact, _INT_BITS)


def as_literal(value: Value) -> Value:
    """Return an integer without its type, if it is known."""
    if isinstance(value, Word) and value.kind in ("int", "uint") and isinstance(value.number, int):
        return value.number
    return value


def _leaves_a_rest(a: Value, b: Value) -> bool:
    a, b = as_literal(a), as_literal(b)
    return isinstance(a, int) and isinstance(b, int) and b != 0 and a % b != 0


def _signed(value: Word, bits: int) -> Word:
    """Return the value as an int of that size, or without a size if it overflows."""
    sized = words.word("int", bits, value.number)
    return sized if words.same_number(sized, value) else value


def _is_integer(value: Value) -> bool:
    return isinstance(value, int) or (isinstance(value, Word) and value.kind != "angle")


def _promoted(value: Value) -> _Type:
    if isinstance(value, int):  # a literal has the first type that holds it
        needed = value.bit_length() + 1
        return _Type(_INT_BITS if needed <= _INT_BITS else max(needed, MACHINE_BITS), False)
    kind, width, _ = words.as_word(value)
    bits = MACHINE_BITS if width is None else width
    return _Type(bits, kind != "int") if bits >= _INT_BITS else _Type(_INT_BITS, False)


def _narrow_type(operands: tuple[Value, ...]) -> Word | None:
    """Return the widest operand, if all are unsigned, or are literals that the widest one holds."""
    typed = [value for value in operands if isinstance(value, Word)]
    if not typed or any(value.kind not in ("bit", "uint") for value in typed):
        return None
    widest = max(typed, key=lambda value: value.width or 0)
    literals = (value for value in operands if isinstance(value, int))
    if not all(0 <= literal < 1 << (widest.width or 0) for literal in literals):
        return None
    return widest._replace(kind="bit") if any(v.kind == "bit" for v in typed) else widest
