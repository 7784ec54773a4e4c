"""Summing out the path variables that only the Clifford phase depends on, in polynomial time.

These are Amy's rules Elim, HH and ω where Q is affine. On a ZX-diagram they amount to pivoting
and local complementation. Certificates call them `sum-free`, `sum-equation` and `sum-quarter`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from zxgoi_oracle.engine.pathsum.build import convert_to_masks
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.sets import MASKS, Form
from zxgoi_oracle.engine.pathsum.steps import Step

_COMPARED = 8  # variables of an equation, in the search for the one that is cheapest to replace
_DENSE_DEGREE = 12  # a step on more neighbours than this is faster on masks than on sets
_MASK_COST = 0.05  # of masks for n variables: so many times n², in operations on sets
_AT_A_TIME = 64  # waiting variables that are admitted
_FRONT_DEGREE = 64  # where the sides of a miter cancel, the degrees stay below this
_STALLED = 1024  # variables, and four for each wire, that pile up where a miter stops cancelling


def reduction(s: PathSum, max_degree: float = math.inf) -> Iterator[None]:
    """Apply the rules to the variables that have at most `max_degree` neighbours.

    Yields after each step. With no bound on the degree, each path variable that is left is the only
    one in some gadget or leg, or states an equation between open variables.

    The `waiting` variables of a long miter are admitted a few at a time, from its end and then from
    its start. As long as the two sides cancel there, the rest stays sparse and the time is linear.
    """
    for from_end in (True, False) if s.waiting else ():
        stalled = _STALLED + 4 * (len(s.paths) - len(s.waiting))
        while s.waiting and len(s.paths) - len(s.waiting) < stalled:
            count = min(_AT_A_TIME, len(s.waiting))
            s.pending.update(s.waiting.popitem(from_end)[0] for _ in range(count))
            yield from _by_degree(s, min(max_degree, _FRONT_DEGREE))
    s.pending.update(s.waiting)
    s.waiting.clear()
    yield from _by_degree(s, max_degree)


def _by_degree(s: PathSum, max_degree: float) -> Iterator[None]:
    """Take the variables with few neighbours first, and the changes of variables last.

    This is the minimum degree order of sparse elimination, which keeps the fill-in small.
    """
    degree, deferred, in_gadgets = 2, set[int](), set[int]()
    s.merge()
    while s.pending or deferred or in_gadgets:
        variables, s.pending = sorted(s.pending), set()
        for y in variables:
            if y not in s.paths or y in s.waiting:
                continue
            if s.forms_at[y]:
                in_gadgets.add(y)
            elif (size := s.sets.size(s.neighbours[y])) > degree:
                deferred.add(y)
            elif _sum_out(s, y):
                s.dense_work += size * size if size > _DENSE_DEGREE else 0
                yield
        s.merge()
        if s.sets is not MASKS and s.dense_work > _MASK_COST * len(s.quarters) ** 2:
            convert_to_masks(s)  # this numbers the variables anew, and makes all of them pending
            deferred, in_gadgets = set(), set()
        elif s.pending:
            continue
        elif deferred := deferred & s.paths:
            s.pending, deferred, in_gadgets = deferred | in_gadgets, set(), set()
            if (degree := 2 * degree) > max_degree:
                return
        else:
            for y in sorted(in_gadgets):
                if y in s.paths and (form := _form_to_isolate(s, y)):
                    _change_variable(s, y, form)
                    yield
            in_gadgets = set()


def _sum_out(s: PathSum, y: int) -> bool:
    """Apply the rule for a variable y that occurs only as i^(ky)·(-1)^(yQ), with k = 0 or 1.

    Return whether the sum has changed.
    """
    sets, count = s.sets, s.quarters[y]
    linear = sets.frozen(s.neighbours[y])
    q = linear ^ s.one if count & 2 else linear
    variables = sets.members(linear)
    s.pending.update(variables)
    if count & 1:
        _omega(s, y, linear, q)
    elif not linear:  # Elim, or the equation 1 = 0
        s.steps.append(Step("sum-equation" if q else "sum-free", s.numbers, y, q))
        s.remove_variable(y)
        s.root2 += 2
        if q:
            s.set_zero()
    elif choices := [z for z in variables if z in s.paths]:
        _hh(s, y, q, _cheapest(s, choices))
    else:
        return _use_open_equation(s, y, q, max(variables))
    return True


def _omega(s: PathSum, y: int, linear: Form, q: Form) -> None:
    """Σ_y i^y (-1)^(yQ) = √2 e^(iπ/4) (-i)^Q"""
    s.steps.append(Step("sum-quarter", s.numbers, y, q))
    s.add_sign(s.sets.single(y), linear)  # takes the edges of y away
    s.remove_variable(y)
    s.root2 += 1
    s.global_phases.append(s.quarter // 2)
    s.add_quarters(-1, q)


def _hh(s: PathSum, y: int, q: Form, z: int) -> None:
    """Σ_y (-1)^(yQ) = 2·[Q = 0], so the path variable z of Q equals the rest of Q."""
    s.steps.append(Step("sum-equation", s.numbers, y, q, z))
    s.substitute(z, q ^ s.sets.single(z))  # this also cancels the factor of y
    s.remove_variable(y)
    s.remove_variable(z)
    s.root2 += 2


def _cheapest(s: PathSum, choices: list[int]) -> int:
    """Return the variable that occurs in the fewest factors."""
    size, neighbours, forms_at = s.sets.size, s.neighbours, s.forms_at
    if len(choices) > _COMPARED:
        choices = [z for z in choices if not forms_at[z]][:_COMPARED] or choices
    return min([(size(neighbours[z]) + size(forms_at[z]), z) for z in choices])[1]


def _use_open_equation(s: PathSum, y: int, q: Form, z: int) -> bool:
    """An equation between open variables has to stay, but the other factors can do without z."""
    own, other = s.sets.single(y), s.sets.single(z)
    if s.neighbours[z] == own and not s.quarters[z] and not s.forms_at[z]:
        return False
    s.steps.append(Step("sum-equation", s.numbers, y, q, z))
    s.add_sign(own, other)  # keeps the equation itself out of the substitution
    s.substitute(z, q ^ other)
    s.add_sign(own, other)
    return True


def _form_to_isolate(s: PathSum, y: int) -> Form | None:
    """Return the shortest form that has y, unless y is already the only path variable of one."""
    sets, forms, paths = s.sets, s.forms, s.paths
    if not s.forms_at[y]:
        s.pending.add(y)
        return None
    if s.has_gadget_on(sets.single(y)):
        return None
    candidates = [forms[index] for index in sets.members(s.forms_at[y])]
    if any(len(paths.intersection(sets.members(form))) == 1 for form in candidates):
        return None
    return min(candidates, key=sets.size)


def _change_variable(s: PathSum, y: int, form: Form) -> None:
    """Σ_y f(y) = Σ_y f(y ⊕ R) for the form y ⊕ R, which becomes y alone.

    This is a pivot of Gaussian elimination on the forms. It may leave a variable of R in no form.
    """
    form = form ^ s.one if form & s.one else form
    s.steps.append(Step("sum-change", s.numbers, y, form))
    s.substitute(y, form)
    s.pending.update(s.sets.members(form))
    s.merge()
