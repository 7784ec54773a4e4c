"""Answering a question on wires of any dimension, in the order of the outputs or in any order."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.qudits import Encoding
from zxgoi_oracle.equivalence.decision import Decision
from zxgoi_oracle.equivalence.orders import Orders, permuted
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Entry, Factor, Relation, Witness

_FOR_A_HINT, _FOR_A_COLUMN = 1 << 14, 1 << 22  # terms of work
_MOST_ORDERS, _SOME_ORDERS = 720, 8


class Answer(NamedTuple):
    """With a witness, `order` is one that would mend the difference."""

    relation: Relation
    order: list[int] | None
    notes: list[str]


def answered(q: Question, limits: Limits) -> Answer:
    if note := _other_dimensions(q):
        return Answer(Relation(witness=Witness("shape")), None, [note])
    found, decision = _decided(q, limits)
    if found.witness and not found.factor and q.by_sums and not q.output and q.a.outputs[1:]:
        with suppress(LimitReached):  # no limit on a hint takes the verdict away
            return Answer(found, _hint(q, decision, replace(limits, work=_FOR_A_HINT)), [])
    return Answer(found, None, [])


def _hint(q: Question, decision: Decision, limits: Limits) -> list[int] | None:
    orders = Orders(q)
    orders.by_equations(limits, decision.sums)
    if len(q.a.outputs) <= _SOME_ORDERS or not q.a.inputs or q.input:
        orders.by_columns(limits)
    for order in islice(orders, 2):
        if order != sorted(order):
            sub = Decision(encoded(permuted(q, order)))
            return order if sub.attempt(replace(limits, work=4 * _FOR_A_HINT)).holds else None
    return None


def in_some_order(q: Question, limits: Limits) -> Answer:
    guessed, orders = Orders(q), Orders(q)
    guessed.by_equations(limits)
    if guessed.complete:
        orders = guessed
    elif not guessed.open and (found := _tried(q, list(guessed), limits)).order is not None:
        return found
    orders.by_columns(replace(limits, work=_FOR_A_COLUMN))
    guessed.allowed = [a & b for a, b in zip(guessed.allowed, orders.allowed, strict=True)]
    left = list(islice(orders, _MOST_ORDERS + 1))
    complete = orders.complete and len(left) <= _MOST_ORDERS
    first = list(islice(guessed, _SOME_ORDERS))
    rest = left if len(left) <= _MOST_ORDERS else left[:_SOME_ORDERS]
    found = _tried(q, first + [order for order in rest if order not in first], limits)
    if found.order is not None or found.relation.doubt:
        return found
    if not complete:
        doubt = "no order of the outputs was found, and not all could be ruled out"
        return Answer(Relation(doubt=f"{doubt}; --permute-outputs also takes an order"), None, [])
    plain, _, notes = answered(q, limits)
    note = "No order of the outputs makes them equal. The entries are for the order as given."
    return Answer(plain, None, notes or [note] * bool(plain.witness))


def _tried(q: Question, orders: list[list[int]], limits: Limits) -> Answer:
    """The first order that is right, or else a doubt if there was one."""
    doubt = None
    for order in orders:
        if not _other_dimensions(other := permuted(q, order)):
            if (found := _decided(other, limits)[0]).holds:
                return Answer(found, order, [])
            doubt = doubt or found.doubt
    return Answer(Relation(doubt=doubt), None, [])


def _other_dimensions(q: Question) -> str | None:
    shapes = (d.shape(d.inputs + d.outputs) for d in q.diagrams)
    for end, (a, b) in enumerate(zip(*shapes, strict=True)):
        if a != b:
            wire = f"Input {end}" if end < len(q.a.inputs) else f"Output {end - len(q.a.inputs)}"
            return f"{wire} has dimension {a} in A, and {b} in B."
    return None


def encoded(q: Question) -> Question:
    """The same question on qubits."""
    if not (q.a.dimensions or q.b.dimensions):
        return q
    code = Encoding(q.a)
    input = q.input and code.encode_text(q.input, "input", q.mixed)
    output = q.output and code.encode_text(q.output, "output", q.mixed)
    return replace(q, a=code.diagram, b=Encoding(q.b).diagram, input=input, output=output)


def _decided(q: Question, limits: Limits) -> tuple[Relation, Decision]:
    decision = Decision(encoded(q))
    found = Relation(Factor(ONE)) if q.a == q.b else decision.result(limits)
    if found.witness and decision.question is not q:
        decode = Encoding(q.a).decode_key
        entry, pivot = (
            e and Entry(*decode((e.output, e.input)), e.a, e.b)
            for e in (found.witness.entry, found.witness.pivot)
        )
        found = replace(found, witness=replace(found.witness, entry=entry, pivot=pivot))
    return found, decision
