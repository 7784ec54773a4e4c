"""Variables whose names are formulas, as the non-linear pieces of a circuit's angles are."""

from __future__ import annotations

import ast
import operator
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.radians import FUNCTIONS, PI, Real
from zxgoi_oracle.formats.common import limits

_OPERATORS: dict[type, Callable[[Real, Real], Real]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


@dataclass(frozen=True)
class Formula:
    name: str
    parameters: frozenset[str]
    _tree: ast.expr = field(compare=False, repr=False)

    def at(self, values: Mapping[str, Phase]) -> Phase:
        """The variable's value. A parameter that is given none stays a variable."""
        try:
            return _value(self._tree, lambda p: values.get(p, Phase.variable(p))).phase()
        except InvalidInput as error:
            raise InvalidInput(f"the angle {self.name} has no value there: {error}") from None


@lru_cache(maxsize=1 << 12)
def formula(name: str) -> Formula | None:
    """None for an ordinary variable.

    >>> formula("x*y").at({"x": Phase.of(1), "y": Phase.of(0)}), formula("x")
    (0, None)
    """
    if len(name) > limits.MAX_FORMULA or not {"*", "("} & set(name):
        return None
    parameters = set()

    def variable(parameter: str) -> Phase:
        parameters.add(parameter)
        return Phase.variable(parameter)

    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(name, mode="eval").body
        canonical = _value(tree, variable).phase() == Phase.variable(name)
    except (InvalidInput, SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return Formula(name, frozenset(parameters), tree) if canonical else None


def parameters_of(names: Iterable[str]) -> frozenset[str]:
    return frozenset().union(*(f.parameters if (f := formula(n)) else {n} for n in names))


def with_formulas(names: Iterable[str], values: Mapping[str, Phase]) -> dict[str, Phase]:
    """The values, and those that follow from them for the formulas among the names."""
    formulas = (f for f in map(formula, names) if f and not f.parameters.isdisjoint(values))
    return {f.name: f.at(values) for f in formulas} | dict(values)


def _value(node: Any, parameter: Callable[[str], Phase]) -> Real:
    match node:
        case ast.Name("pi"):
            return PI
        case ast.Name(name) | ast.Constant(str(name)):
            return Real.of_angle(parameter(name))
        case ast.Subscript(ast.Name(name), ast.Constant(int(index))):
            return Real.of_angle(parameter(f"{name}[{index}]"))
        case ast.Constant(int(number)):
            return Real.of(number)
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, parameter)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left, parameter), _value(right, parameter))
        case ast.Call(ast.Name(function), [argument], []) if function in FUNCTIONS:
            return _value(argument, parameter).apply(function)
    raise InvalidInput("not a formula")
