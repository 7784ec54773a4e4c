"""Qiskit's angles: doubles, and expressions in parameters."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real, double
from zxgoi_oracle.formats.common.context import Context

_OPERATORS = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": operator.pow,
}


def qiskit_angle(value: Any, context: Context, bound: Mapping[Any, Real]) -> Real:
    """`bound` has the counters of loops."""
    if not getattr(value, "parameters", None):
        return double(value)
    if not value.parameters.isdisjoint(bound):
        return _replayed(value, context, bound)
    try:
        slopes = {p: value.gradient(p) for p in value.parameters}
    except (RuntimeError, ValueError):  # it has no derivative
        return _replayed(value, context, bound)
    if any(getattr(slope, "parameters", None) for slope in slopes.values()):
        return _replayed(value, context, bound)
    total = double(value.bind(dict.fromkeys(slopes, 0)))
    for parameter, slope in slopes.items():
        total += Real.parameter(parameter.name, context) * double(slope)
    return total


def _replayed(value: Any, context: Context, bound: Mapping[Any, Real]) -> Real:
    """By the steps that Qiskit keeps for its own files. Its public way needs SymPy."""
    if not getattr(value, "parameters", None):
        return _constant(double(value), context)
    if value.is_symbol():
        (symbol,) = value.parameters
        return bound.get(symbol) or Real.parameter(symbol.name, context)
    stack: list[Real] = []
    for step in value._qpy_replay:
        stack += (
            _replayed(part, context, bound) for part in (step.lhs, step.rhs) if part is not None
        )
        name = str(step.op).rpartition(".")[2].lower()
        if function := _OPERATORS.get(name):
            stack[-2:] = [function(*stack[-2:])]
        elif function := _OPERATORS.get(name.removeprefix("r")):
            stack[-2:] = [function(stack[-1], stack[-2])]
        elif name in FUNCTIONS:
            stack[-1] = stack[-1].apply(name)
        elif name != "conj":  # angles are real
            raise InvalidInput(f"the angle {value} uses {name}, which is not read")
    return stack[-1]


def _constant(number: Real, context: Context) -> Real:
    """`math.pi` stays the symbol π, so that a formula has the name that it has in OpenQASM."""
    multiple = number.phase(snap=True)
    if number.exact or not multiple.exact:
        return number
    exact = bool(context.options.get("snap_angles"))
    return Real.of(Fraction(multiple.constant), exact, 0.0 if exact else number.error) * PI
