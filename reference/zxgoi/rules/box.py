"""Extension: the diffusion rule of any tensor, as the paper's closing remark suggests.

`waiting` gives, by leg, the bits of tokens that the new ones are about to collide with.
Summands that those collisions would send to 0 are never built.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from zxgoi.generators import Generator
from zxgoi.rules.algebra import Algebra, Coefficient
from zxgoi.rules.table import Branch
from zxgoi.tokens import DOWN, UP, Bit, Term, Token

Waiting = Mapping[int, tuple[Bit, ...]]


def pure_box(a: Algebra, box: Generator, token: Token, waiting: Waiting) -> Iterator[Branch]:
    """(e_k d x) ⇝ Σ_{u: u_k=x} T(u) ∏_{j≠k} (e_j, away from the box, u_j)"""
    for value, u in _entries(a, box, token, waiting, 0):
        yield Branch(value, _leaving(box, token, u))


def mixed_box(a: Algebra, box: Generator, token: Token, waiting: Waiting) -> Iterator[Branch]:
    """(e_k d x,y) ⇝ Σ_{u: u_k=x} Σ_{v: v_k=y} T(u) T(v)* ∏_{j≠k} (e_j, away, u_j,v_j)"""
    for ket, u in _entries(a, box, token, waiting, 0):
        for bra, v in _entries(a, box, token, waiting, 1):
            yield Branch(ket * bra.conjugate(), _leaving(box, token, u, v))


def entry_leg(generator: Generator, token: Token) -> int:
    """The k for which the token enters by `generator.legs[k]`."""
    if token.direction is DOWN:
        return generator.inputs.index(token.edge)
    return len(generator.inputs) + generator.outputs.index(token.edge)


def _entries(
    a: Algebra, box: Generator, token: Token, waiting: Waiting, which: int
) -> Iterator[tuple[Coefficient, tuple[Bit, ...]]]:
    assert box.tensor is not None
    known = {**waiting, entry_leg(box, token): token.bits}
    return a.entries(box.tensor, {leg: bits[which] for leg, bits in known.items()})


def _leaving(box: Generator, token: Token, *indices: tuple[Bit, ...]) -> Term:
    k = entry_leg(box, token)
    return tuple(
        Token(edge, UP if j < len(box.inputs) else DOWN, tuple(u[j] for u in indices))
        for j, edge in enumerate(box.legs)
        if j != k
    )
