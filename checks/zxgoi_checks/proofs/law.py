"""The step law: what one summand of a step does to one edge, for a generator of any arity.

A step through the generator g has a summand for each choice u of bits on the legs of g. Its
coefficient is the entry of g's matrix at u if it survives on every edge, and 0 otherwise.
The same function is compared with the machine in `local` and reasoned about in `general`.
"""

from __future__ import annotations

from typing import NamedTuple

from zxgoi_checks.proofs.logic import Formula, Value, both, implies, ite, negation, same


class Lane(NamedTuple):
    """The tokens on one edge that go one way. `bits` has a meaning if there is just one."""

    tokens: Value
    bits: Value


class Traffic(NamedTuple):
    down: Lane
    up: Lane

    @property
    def flow(self) -> Value:
        return self.down.tokens - self.up.tokens


class Contact(NamedTuple):
    """How an edge lies to the generator that fires."""

    is_input: Formula
    is_output: Formula
    is_entry: Formula  # the token that moves is on this edge
    from_above: Formula  # that token goes down
    input_bits: Value  # u at this edge, as an input
    output_bits: Value


class Result(NamedTuple):
    traffic: Traffic
    survives: Formula
    tidy: Formula  # no lane held two tokens, so the law says what became of the bits


def step(before: Traffic, contact: Contact) -> Result:
    is_input, is_output, is_entry, from_above, input_bits, output_bits = contact
    falls_in, rises_in = both(is_entry, from_above), both(is_entry, negation(from_above))
    sends_down, sends_up = both(is_output, negation(rises_in)), both(is_input, negation(falls_in))
    down = _diffused(before.down, falls_in, sends_down, output_bits)
    up = _diffused(before.up, rises_in, sends_up, input_bits)
    fits = both(
        implies(falls_in, same(input_bits, before.down.bits)),
        implies(rises_in, same(output_bits, before.up.bits)),
    )
    after, agree = collide(Traffic(down, up))
    lanes = (*before, down, up)
    return Result(after, both(fits, agree), both(*(lane.tokens <= 1 for lane in lanes)))


def collide(traffic: Traffic) -> tuple[Traffic, Formula]:
    down, up = traffic
    pairs = ite(down.tokens < up.tokens, down.tokens, up.tokens)
    after = Traffic(Lane(down.tokens - pairs, down.bits), Lane(up.tokens - pairs, up.bits))
    return after, implies(pairs > 0, same(down.bits, up.bits))


def _diffused(lane: Lane, leaves: Formula, arrives: Formula, bits: Value) -> Lane:
    return Lane(lane.tokens - ite(leaves, 1, 0) + ite(arrives, 1, 0), ite(arrives, bits, lane.bits))
