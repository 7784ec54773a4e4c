"""The rules of the mixed machine: Table 2 of the paper, one function for each row."""

from __future__ import annotations

from zxgoi.generators import Generator, Kind
from zxgoi.rules.algebra import Algebra, Coefficient
from zxgoi.rules.box import mixed_box
from zxgoi.rules.table import Branch, RuleTable
from zxgoi.tokens import DOWN, UP, Token, down, up


def collision(a: Algebra, falling: Token, rising: Token) -> Coefficient:
    """(e↓x,y)(e↑x',y') ⇝ δ(x,x') δ(y,y')"""
    (x, y), (x2, y2) = falling.bits, rising.bits
    return a.delta(x, x2) * a.delta(y, y2)


def cup_diffusion(a: Algebra, cup: Generator, token: Token) -> list[Branch]:
    """(e_b↓x,y) ⇝ (e_¬b↑x,y)"""
    x, y = token.bits
    b = cup.inputs.index(token.edge)
    return [Branch(a.one, (up(cup.inputs[1 - b], x, y),))]


def cap_diffusion(a: Algebra, cap: Generator, token: Token) -> list[Branch]:
    """(e_b↑x,y) ⇝ (e_¬b↓x,y)"""
    x, y = token.bits
    b = cap.outputs.index(token.edge)
    return [Branch(a.one, (down(cap.outputs[1 - b], x, y),))]


def z_diffusion_down(a: Algebra, spider: Generator, token: Token) -> list[Branch]:
    """(e_k↓x,y) ⇝ e^(iα(x-y)) ∏_{j≠k} (e_j↑x,y) ∏_j (e'_j↓x,y)"""
    x, y = token.bits
    rising = [up(e, x, y) for e in spider.inputs if e != token.edge]
    falling = [down(e, x, y) for e in spider.outputs]
    phase = a.phase(spider.phase, x) * a.phase(spider.phase, y).conjugate()
    return [Branch(phase, (*rising, *falling))]


def z_diffusion_up(a: Algebra, spider: Generator, token: Token) -> list[Branch]:
    """(e'_k↑x,y) ⇝ e^(iα(x-y)) ∏_j (e_j↑x,y) ∏_{j≠k} (e'_j↓x,y)"""
    x, y = token.bits
    rising = [up(e, x, y) for e in spider.inputs]
    falling = [down(e, x, y) for e in spider.outputs if e != token.edge]
    phase = a.phase(spider.phase, x) * a.phase(spider.phase, y).conjugate()
    return [Branch(phase, (*rising, *falling))]


def h_diffusion_down(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    """(e_0↓x,y) ⇝ 1/2 Σ_{z,z'} (-1)^(xz+yz') (e_1↓z,z')"""
    (x, y), (e1,) = token.bits, h.outputs
    half = a.inverse_sqrt2 * a.inverse_sqrt2
    return [
        Branch(half * a.sign(x, z) * a.sign(y, z2), (down(e1, z, z2),))
        for z in (0, 1)
        for z2 in (0, 1)
    ]


def h_diffusion_up(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    """(e_1↑x,y) ⇝ 1/2 Σ_{z,z'} (-1)^(xz+yz') (e_0↑z,z')"""
    (x, y), (e0,) = token.bits, h.inputs
    half = a.inverse_sqrt2 * a.inverse_sqrt2
    return [
        Branch(half * a.sign(x, z) * a.sign(y, z2), (up(e0, z, z2),))
        for z in (0, 1)
        for z2 in (0, 1)
    ]


def trace_out(a: Algebra, ground: Generator, token: Token) -> list[Branch]:
    """(e_0↓x,y) ⇝ δ(x,y)"""
    x, y = token.bits
    return [Branch(a.delta(x, y), ())]


MIXED = RuleTable(
    name="mixed",
    bits=2,
    collision=collision,
    diffusions={
        (Kind.CUP, DOWN): cup_diffusion,
        (Kind.CAP, UP): cap_diffusion,
        (Kind.Z, DOWN): z_diffusion_down,
        (Kind.Z, UP): z_diffusion_up,
        (Kind.H, DOWN): h_diffusion_down,
        (Kind.H, UP): h_diffusion_up,
        (Kind.GROUND, DOWN): trace_out,
    },
    box=mixed_box,
)
