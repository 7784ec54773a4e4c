"""Wrong rules. Like the right ones they use only `Algebra`, so z3 can run them too."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from zxgoi.generators import Generator
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.rules import mixed, pure
from zxgoi.rules.algebra import Algebra, Coefficient
from zxgoi.rules.box import Waiting, mixed_box, pure_box
from zxgoi.rules.table import Branch, Diffusion
from zxgoi.tokens import Term, Token, down, up


def weighted(rule: Diffusion, weight: Callable[..., Coefficient]) -> Diffusion:
    """The rule's tokens, with `weight(algebra, generator, *bits)` on every summand."""
    return lambda a, g, token: [
        Branch(weight(a, g, *token.bits), tokens) for _, tokens in rule(a, g, token)
    ]


def emitting(rule: Diffusion, change: Callable[[Algebra, Token, Term], Term]) -> Diffusion:
    """The rule's coefficients, with `change(algebra, entering, leaving)` as the tokens."""
    return lambda a, g, token: [
        Branch(coefficient, change(a, token, tokens)) for coefficient, tokens in rule(a, g, token)
    ]


def echoed(a: Algebra, entering: Token, leaving: Term) -> Term:
    return (*leaving, entering._replace(direction=entering.direction.opposite))


def onward_only(a: Algebra, entering: Token, leaving: Term) -> Term:
    return tuple(token for token in leaving if token.direction is entering.direction)


def flipped(a: Algebra, entering: Token, leaving: Term) -> Term:
    return tuple(token._replace(bits=tuple(map(a.negate, token.bits))) for token in leaving)


def swapped(a: Algebra, entering: Token, leaving: Term) -> Term:
    return tuple(token._replace(bits=token.bits[::-1]) for token in leaving)


def h_sign_on_the_flip(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    kept, changed = pure.h_diffusion_down(a, h, token)
    return [Branch(changed.coefficient, kept.tokens), Branch(kept.coefficient, changed.tokens)]


def h_unnormalised(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    return [Branch(a.sign(token.bits[0], y), (up(h.inputs[0], y),)) for y in (0, 1)]


def h_on_the_ket_only(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    x, y = token.bits
    return [Branch(a.inverse_sqrt2 * a.sign(x, z), (down(h.outputs[0], z, y),)) for z in (0, 1)]


def h_signs_crossed(a: Algebra, h: Generator, token: Token) -> list[Branch]:
    return mixed.h_diffusion_up(a, h, token._replace(bits=token.bits[::-1]))


def box_reversed(a: Algebra, box: Generator, token: Token, waiting: Waiting) -> Iterable[Branch]:
    assert box.tensor is not None
    entries = tuple((index[::-1], value) for index, value in box.tensor.entries)
    return pure_box(a, replace(box, tensor=replace(box.tensor, entries=entries)), token, waiting)


def box_pruning_wrongly(
    a: Algebra, box: Generator, token: Token, waiting: Waiting
) -> Iterable[Branch]:
    negated = {leg: tuple(map(a.negate, bits)) for leg, bits in waiting.items()}
    return pure_box(a, box, token, negated)


def box_conjugating_the_ket(
    a: Algebra, box: Generator, token: Token, waiting: Waiting
) -> Iterable[Branch]:
    assert box.tensor is not None
    return mixed_box(a, replace(box, tensor=box.tensor.map(Amplitude.conjugate)), token, waiting)
