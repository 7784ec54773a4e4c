"""Connectives that take Python values as well as z3 terms, and stay in Python where they can."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import z3

Formula = Any  # a bool, or a z3 term of sort Bool
Value = Any  # a Python number, a z3 term, or a tuple of bits


class InspectedBit(Exception):
    """The machine looked at a bit other than through its algebra, so one run covers one value."""


class NotSymbolic(Exception):
    """A number for which z3 is given no term."""


class UnknownBit:
    """A bit that is 1 where a formula holds. Python code cannot branch on it unnoticed."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.complement = formula, z3.Not(formula)

    def _refuse(self, *_: object) -> NoReturn:
        raise InspectedBit(
            f"What Python does there depends on the bit {self.formula}, which is unknown"
        )

    __bool__ = __index__ = __eq__ = __lt__ = __gt__ = __hash__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __rpow__ = __neg__ = _refuse
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __le__ = __ge__ = _refuse

    def __repr__(self) -> str:
        return str(self.formula)


def negation(formula: Formula) -> Formula:
    return not formula if isinstance(formula, bool) else z3.Not(formula)


def both(*formulas: Formula) -> Formula:
    if any(formula is False for formula in formulas):
        return False
    unknown = [formula for formula in formulas if formula is not True]
    if len(unknown) < 2:
        return unknown[0] if unknown else True
    return z3.BoolRef(joined(z3.Z3_mk_and, unknown))


def joined(operator: Callable[..., z3.Ast], terms: Sequence[z3.ExprRef]) -> z3.Ast:
    """Through z3's C interface, as the checks of its Python one take most of a proof's time."""
    return operator(z3.main_ctx().ref(), len(terms), (z3.Ast * len(terms))(*(t.ast for t in terms)))


def implies(premise: Formula, conclusion: Formula) -> Formula:
    if premise is False or conclusion is True:
        return True
    return conclusion if premise is True else z3.Implies(premise, conclusion)


def same(left: Value, right: Value) -> Formula:
    """Equality of two bits, or of two tuples of them."""
    if left is right:
        return True
    if isinstance(left, tuple):
        return both(*(same(*pair) for pair in zip(left, right, strict=True)))
    if not isinstance(left, UnknownBit):
        left, right = right, left
    if not isinstance(left, UnknownBit):
        return left == right
    if not isinstance(right, UnknownBit):
        return left.formula if right else left.complement
    return z3.BoolRef(z3.Z3_mk_eq(z3.main_ctx().ref(), left.formula.ast, right.formula.ast))
