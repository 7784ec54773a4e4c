"""The rules of spec/engine.md, on the reference's tables. The mixed ones act on ket and bra."""

from fractions import Fraction
from functools import reduce
from itertools import product
from operator import xor

import pytest

from zxgoi import Amplitude, Diagram, Machine, Run, State, cap, cup, down, h, single, up, x, z

BOTH = pytest.mark.parametrize("mixed", [False, True], ids=["pure", "mixed"])


def all_bits(mixed):
    return list(product((0, 1), repeat=1 + mixed))


def summed(tokens, flip=0):
    return tuple(reduce(xor, half, flip) for half in zip(*tokens, strict=True))


def end(diagram, mixed, *tokens):
    return Run(Machine(diagram, mixed=mixed), State.of(*tokens)).finish()


@BOTH
def test_one_bit_per_spider(mixed):
    generators = [z("a", ["p", "q", "r"], "1/3"), cup("r", "s"), cap("s", "t")]
    generators.append(z(["p", "q", "t", "b"], ["c", "d"], "1/4"))
    diagram = Diagram(["a", "b"], ["c", "d"], generators)
    for bits in all_bits(mixed):
        phase = Amplitude.exp_i_pi(Fraction(7, 12) * (bits[0] - sum(bits[1:])))
        expected = State.of(up("b", *bits), down("c", *bits), down("d", *bits), coefficient=phase)
        assert end(diagram, mixed, down("a", *bits)) == expected


@BOTH
def test_two_h_in_a_row(mixed):
    diagram = Diagram(["a"], ["c"], [h("a", "b"), h("b", "c")])
    for bits in all_bits(mixed):
        assert end(diagram, mixed, down("a", *bits)) == State.of(down("c", *bits))
        assert end(diagram, mixed, up("c", *bits)) == State.of(up("a", *bits))


@BOTH
@pytest.mark.parametrize("legs", [2, 3, 4])
@pytest.mark.parametrize("phase", [0, 1])
def test_x_as_a_parity(mixed, legs, phase):
    inputs = [f"a{k}" for k in range(legs - 1)]
    diagram, factor = single(x(inputs, "b", phase)), Amplitude.sqrt2((2 - legs) * (1 + mixed))
    for bits in product(all_bits(mixed), repeat=legs - 1):
        tokens, total = (
            [down(e, *b) for e, b in zip(inputs, bits, strict=True)],
            summed(bits, phase),
        )
        assert end(diagram, mixed, *tokens) == State.of(down("b", *total), coefficient=factor)
        for last in all_bits(mixed) if legs < 4 else ():
            assert end(diagram, mixed, *tokens, up("b", *last)) == State.of() * factor * (
                last == total
            )


@BOTH
@pytest.mark.parametrize("count", [1, 2, 3])
def test_facing_tokens_count_by_their_sum(mixed, count):
    inputs, inner = ([f"{name}{k}" for k in range(count)] for name in "ae")
    diagram = Diagram(inputs, ["b"], [*map(h, inputs, inner), z(inner, "b")])
    for bits in product(all_bits(mixed), repeat=count):
        signs = {y: (-1) ** sum(map(int.__mul__, summed(bits), y)) for y in all_bits(mixed)}
        norm = Amplitude.sqrt2(-count * (1 + mixed))
        expected = State((norm * sign, [down("b", *y)]) for y, sign in signs.items())
        tokens = [down(e, *b) for e, b in zip(inputs, bits, strict=True)]
        assert end(diagram, mixed, *tokens) == expected
