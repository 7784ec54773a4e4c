"""The rules of the pure machine: Table 1 of the paper, one function for each row."""

from __future__ import annotations

from zxgoi.generators import Generator, Kind
from zxgoi.rules.algebra import Algebra, Coefficient
from zxgoi.rules.box import pure_box
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.tokens import DOWN, UP, Token, down, up


def collision(a: Algebra, falling: Token, rising: Token) -> Coefficient:
    """(e↓x)(e↑x) ⇝ 1 and (e↓x)(e↑¬x) ⇝ 0"""
    (x,), (y,) = falling.bits, rising.bits
    return a.delta(x, y)


def cup_diffusion(a: Algebra, cup: Generator, token: Token) -> list[Branch]:
    """(e_b↓x) ⇝ (e_¬b↑x)"""
    (x,) = token.bits
    b = cup.inputs.index(token.edge)
    return [Branch(a.one, (up(cup.inputs[1 - b], x),))]


def cap_diffusion(a: Algebra, cap: Generator, token: Token) -> list[Branch]:
    """(e_b↑x) ⇝ (e_¬b↓x)"""
    (x,) = token.bits
    b = cap.outputs.index(token.edge)
    return [Branch(a.one, (down(cap.outputs[1 - b], x),))]


def z_diffusion_down(a: Algebra, spider: Generator, token: Token) -> list[Branch]:
    """(e_k↓x) ⇝ e^(iαx) ∏_{i≠k} (e_i↑x) ∏_j (e'_j↓x)"""
    (x,) = token.bits
    rising = [up(e, x) for e in spider.inputs if e != token.edge]
    falling = [down(e, x) for e in spider.outputs]
    return [Branch(a.phase(spider.phase, x), (*rising, *falling))]


def z_diffusion_up(a: Algebra, spider: Generator, token: Token) -> list[Branch]:
    """(e'_k↑x) ⇝ e^(iαx) ∏_{j≠k} (e'_j↓x) ∏_i (e_i↑x)"""
    (x,) = token.bits
    falling = [down(e, x) for e in spider.outputs if e != token.edge]
    rising = [up(e, x) for e in spider.inputs]
    return [Branch(a.phase(spider.phase, x), (*falling, *rising))]


def h_diffusion_down(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    """(e_0↓x) ⇝ (-1)^x/√2 (e_1↓x) + 1/√2 (e_1↓¬x)"""
    (x,), (e1,) = token.bits, h.outputs
    return [
        Branch(a.sign(x) * a.inverse_sqrt2, (down(e1, x),)),
        Branch(a.inverse_sqrt2, (down(e1, a.negate(x)),)),
    ]


def h_diffusion_up(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    """(e_1↑x) ⇝ (-1)^x/√2 (e_0↑x) + 1/√2 (e_0↑¬x)"""
    (x,), (e0,) = token.bits, h.inputs
    return [
        Branch(a.sign(x) * a.inverse_sqrt2, (up(e0, x),)),
        Branch(a.inverse_sqrt2, (up(e0, a.negate(x)),)),
    ]


PURE = RuleTable(
    name="pure",
    bits=1,
    collision=collision,
    diffusions={
        (Kind.CUP, DOWN): cup_diffusion,
        (Kind.CAP, UP): cap_diffusion,
        (Kind.Z, DOWN): z_diffusion_down,
        (Kind.Z, UP): z_diffusion_up,
        (Kind.H, DOWN): h_diffusion_down,
        (Kind.H, UP): h_diffusion_up,
    },
    box=pure_box,
)
