"""Summing out every bit that only the Clifford phase depends on, in polynomial time."""

from __future__ import annotations

from collections.abc import Iterator

from zxgoi_oracle.engine.gf2 import members
from zxgoi_oracle.engine.pathsum.pathsum import PathSum, Step

_COMPARED = 8  # bits of an equation, in the search for the one that is cheapest to replace


def reduction(s: PathSum) -> Iterator[None]:
    """Yields after each step. Bits with few neighbours go first, which keeps the masks sparse.

    At the end each bound bit is the only one in some row, or stands for an equation between
    open bits.
    """
    degree, heavy = 2, 0
    while True:
        s.settle()
        if not s.pending & s.bound:
            if not heavy & s.bound:
                return
            s.pending, heavy, degree = heavy, 0, 2 * degree
        bits, s.pending, held = sorted(members(s.pending & s.bound)), 0, []
        for bit in bits:
            if not s.bound >> bit & 1:
                continue
            if s.rows_at[bit] & s.live:
                held.append(bit)
            elif (near := s.neighbours(bit)).bit_count() > degree:
                heavy |= 1 << bit
            else:
                _sum_out(s, bit, near)
                yield
        for bit in held:
            if (heavy | s.pending) & s.bound:
                heavy |= 1 << bit
            elif s.bound >> bit & 1 and _isolate(s, bit):
                yield


def _sum_out(s: PathSum, bit: int, near: int) -> None:
    """The bit y enters as i^(ky)·(-1)^(yQ), where Q is the parity of its neighbours."""
    count = s.quarters(bit)
    form = near | count >> 1
    if count & 1:
        s.steps.append(Step("sum-quarter", bit, form))
        s.remove(bit)
        s.root2 += 1
        s.turned.append(s.quarter // 2)
        s.turn_by_quarters(-1, form)
    elif not near:
        s.steps.append(Step("sum-equation" if form else "sum-free", bit, form))
        s.remove(bit)
        s.root2 += 2
        if form:
            s.vanish()
    else:
        _solve(s, bit, form)


def _solve(s: PathSum, bit: int, form: int) -> None:
    """Q = 0, so one bit of Q is the parity of the others."""
    if choices := members(form & s.bound):
        pairs, rows_at = s.pairs, s.rows_at
        if len(choices) > _COMPARED:
            choices = [z for z in choices if not rows_at[z] & s.live][:_COMPARED] or choices
        replaced = min(
            choices,
            key=lambda z: (pairs[z] & s.alive).bit_count() + (rows_at[z] & s.live).bit_count(),
        )
        s.remove(bit)
        s.substitute(replaced, form ^ 1 << replaced)
        s.remove(replaced)
        s.root2 += 2
    else:
        # Between open bits the equation has to stay, but the rest may make use of it.
        replaced = form.bit_length() - 1
        s.alive ^= 1 << bit
        s.substitute(replaced, form ^ 1 << replaced)
        s.alive ^= 1 << bit
        s.pairs[replaced] = 1 << bit
    s.steps.append(Step("sum-equation", bit, form, replaced))


def _isolate(s: PathSum, bit: int) -> bool:
    """Change variables so that a row has this bound bit alone. Others may then leave all rows."""
    s.settle()
    own = 1 << bit
    if own in s.row_of:
        return False
    forms = [s.forms[row] & s.bound for row in members(s.rows_at[bit] & s.live)]
    if not forms:
        s.pending |= own
        return False
    if own in forms:
        return False
    row = min(members(s.rows_at[bit] & s.live), key=lambda row: s.forms[row].bit_count())
    form = s.forms[row] & ~1
    s.steps.append(Step("sum-change", bit, form))
    s.substitute(bit, form)
    return True
