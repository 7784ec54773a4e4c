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

    def __init__(self, context: Context, promotes: bool) -> None:
        self.context, self.promotes = context, promotes

    def binary(self, sign: str, a: Value, b: Value) -> Value:
        if not (_is_integer(a) and _is_integer(b)) or not (
            isinstance(a, Word) or isinstance(b, Word)
        ):
            return words.binary(sign, a, b)
        if sign not in _ARITHMETIC and sign not in _COMPARISONS:
            return words.binary(sign, a, b)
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
        sized = words.word("int", common.bits, result.number)
        return sized if words.same_number(sized, result) else result

    def negated(self, value: Value) -> Value:
        return self.binary("-", 0, value) if _is_integer(value) else words.unary("-", value)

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
        if wraps:
            return wrapped
        sized = words.word("int", _INT_BITS, exact.number)
        return sized if words.same_number(sized, exact) else exact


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
