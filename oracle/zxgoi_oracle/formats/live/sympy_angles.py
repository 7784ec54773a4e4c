"""The SymPy expressions that pytket and Cirq hold. SymPy itself is not imported."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real, double

_OPERATIONS = {"Add": Real.__add__, "Mul": Real.__mul__, "Pow": Real.__pow__}


def sympy_number(value: Any, symbol: Callable[[str], Real]) -> Real:
    """Return the value of a double or an expression. `symbol` gives that of a symbol, by name."""
    kind = type(value).__name__
    if getattr(value, "is_Symbol", False):
        return symbol(value.name)
    if getattr(value, "is_Rational", False):
        return Real.of(Fraction(int(value.p), int(value.q)))
    if kind == "Pi":
        return PI
    if not getattr(value, "args", ()):
        return double(value)
    parts = [sympy_number(part, symbol) for part in value.args]
    if kind in _OPERATIONS:
        return reduce(_OPERATIONS[kind], parts)
    if kind.lower() not in FUNCTIONS:
        raise InvalidInput(f"the angle {value} uses {kind}, which is not read")
    return parts[0].apply(kind.lower())
