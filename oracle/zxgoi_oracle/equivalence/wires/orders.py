"""Finding an order of B's outputs in which the maps are equal."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.errors import LimitReached
from zxgoi.linear_map import fix, parse_basis
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import DOWN
from zxgoi_checks.compare import log2_size
from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.evaluation import map_by
from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.engine.pathsum.build import miter
from zxgoi_oracle.engine.pathsum.summation import only_equations_left, open_wires, reduced
from zxgoi_oracle.engine.products import Wire
from zxgoi_oracle.engine.rows import Array
from zxgoi_oracle.equivalence.methods.inner_products import start_search
from zxgoi_oracle.equivalence.methods.sampling import samples
from zxgoi_oracle.equivalence.path_sums import A, B, PathSums
from zxgoi_oracle.equivalence.portfolio import decide
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.solve import has_cheap_path_sums, on_qubits, solve
from zxgoi_oracle.equivalence.verdict import Verdict, Witness
from zxgoi_oracle.equivalence.wires.mismatch import have_same_wires

_FOR_A_HINT, _FOR_A_COLUMN = 1 << 14, 1 << 22  # terms of work
_MOST_ORDERS, _SOME_ORDERS = 720, 8
_COLUMNS = 24
_MOST_ENTRIES = 1 << 12
_SAME = 1e-6


class Ordered(NamedTuple):
    """The problem with the outputs of B in the `order` that was found, if one was."""

    problem: Problem
    verdict: Verdict
    order: list[int] | None
    notes: list[str]


def mending_order(q: Problem, limits: Limits) -> list[int] | None:
    """An order in which maps that differ are equal, if one is cheap to see."""
    if q.output or len(q.sides[0].outputs) < 2 or not (q.uses_path_sums and has_cheap_path_sums(q)):
        return None
    limits, orders = replace(limits, work=_FOR_A_HINT), Orders(q)
    with suppress(LimitReached):  # no limit on a hint takes the verdict away
        orders.by_equations(limits)
        if len(q.sides[0].outputs) <= _SOME_ORDERS or not q.inputs or q.input:
            orders.by_columns(limits)
        for order in islice(orders, 2):
            if order != sorted(order):
                limits = replace(limits, work=4 * _FOR_A_HINT)
                equal = decide(on_qubits(permuted(q, order)), limits).word == "equal"
                return order if equal else None
    return None


def in_some_order(q: Problem, limits: Limits) -> Ordered:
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
    if found.order is not None or found.verdict.reason:
        return found
    if not complete:
        doubt = "no order of the outputs was found, and not all could be ruled out"
        return Ordered(
            q, Verdict(reason=f"{doubt}; --permute-outputs also takes an order"), None, []
        )
    same = have_same_wires(*q.sides)
    plain = solve(q, limits) if same else Verdict("different", witness=Witness("shape"))
    note = "No order of the outputs makes them equal. The entries are for the order as given."
    return Ordered(q, plain, None, [note] * bool(plain.witness))


def _tried(q: Problem, orders: list[list[int]], limits: Limits) -> Ordered:
    """The first order that is right, or else the reason why some order stayed undecided."""
    reason = None
    for order in orders:
        other = permuted(q, order)
        verdict = decide(on_qubits(other), limits)
        if verdict.word == "equal":
            return Ordered(other, verdict, order, [])
        reason = reason or (None if verdict.decided else verdict.reason)
    return Ordered(q, Verdict(reason=reason), None, [])


class Orders:
    """`allowed[k]` has the outputs of B that output k of A may be.

    While it is `complete`, no order was ruled out that could be right.
    """

    def __init__(self, question: Problem) -> None:
        self.question, self.complete = question, True
        left, right = (side.shape[1] for side in question.sides)
        self.allowed = [{j for j, other in enumerate(right) if other == d} for d in left]

    @property
    def open(self) -> bool:
        """Whether more than one order is left."""
        return all(self.allowed) and any(len(wires) > 1 for wires in self.allowed)

    def by_equations(self, limits: Limits) -> None:
        """If B is unitary, A·B† is the order itself, and its sum has an equation for each wire."""
        q = self.question
        if not (all(side.on_qubits for side in q.sides) and q.inputs):
            return
        sure = not q.mixed and q.ends.count(None) == len(q.ends) and not q.rounded
        if not sure:
            a, b = map(purified, q.diagrams)
            if len(a.outputs) != len(b.outputs):
                return
            q = q.with_diagrams(a, b, mixed=False, input=None)
        _, whole = start_search(q, limits)
        found, closed = _equations(whole, A, limits)
        if not any(found) and not closed:
            return
        unitary = [{k} for k in range(len(found))], True
        self.complete &= sure and _equations(whole, B, limits) == unitary
        for allowed, equal in zip(self.allowed, found, strict=False):
            allowed &= equal if equal or closed else allowed

    def by_columns(self, limits: Limits) -> None:
        """Tell the wires apart by sums over a column that no order of the others changes."""
        q, source = self.question, random.Random(0)
        if q.variables:
            q = next((at for _, at in samples(q)), q)
        a = q.diagrams[0]
        slack = q.tolerance or 4 * sum(side.document.rounding for side in q.sides)
        given = fix(a, q.input, None, mixed=q.mixed)
        inputs = [(given.get((e, DOWN)), a.dimension(e)) for e in a.inputs]
        columns = (
            tuple(bits or (source.randrange(d),) * (1 + q.mixed) for bits, d in inputs)
            for _ in range(_COLUMNS)
        )
        with suppress(OutOfWork, OutOfMemory):
            for column in dict.fromkeys(columns):
                if not self.open or q.variables:
                    return
                left, right = (_marks(q, d, column, limits) for d in q.diagrams)
                self.complete &= not q.rounded
                alike = abs(left[:, None] - right).max(axis=2) < max(_SAME, 64 * slack)
                for allowed, row in zip(self.allowed, alike, strict=True):
                    allowed &= set(np.flatnonzero(row).tolist())

    def __iter__(self) -> Iterator[list[int]]:
        """One that moves few wires comes first."""
        allowed = self.allowed
        if any(sum(other <= wires for other in allowed) > len(wires) for wires in allowed):
            return
        turn = sorted(range(len(allowed)), key=lambda k: len(allowed[k]))
        stack: list[list[int]] = [[]]
        while stack:
            if len(chosen := stack.pop()) == len(turn):
                yield [wire for _, wire in sorted(zip(turn, chosen, strict=True))]
                continue
            k = turn[len(chosen)]
            wires = sorted(
                allowed[k].difference(chosen), key=lambda j: (j == k, j not in allowed[j], -j)
            )
            stack += ([*chosen, wire] for wire in wires)


def permuted(q: Problem, order: list[int]) -> Problem:
    a, b = q.sides
    return replace(q, sides=(a, replace(b, outputs=tuple(b.outputs[wire] for wire in order))))


def _equations(whole: PathSums, side: int, limits: Limits) -> tuple[list[set[int]], bool]:
    """For each output of that side times B†, the inputs that it equals; and if that is all."""
    q, shared = whole.problem, len(whole.problem.booleans)
    s = reduced(miter(whole.sums[B], whole.sums[side], shared, range(q.inputs)), limits)
    wires, _ = open_wires(s, shared)
    theirs: dict[Wire, set[int]] = {}
    for k, wire in enumerate(wires[: len(wires) // 2]):
        theirs.setdefault(wire, set()).add(k)
    closed = only_equations_left(s, shared)
    return [theirs.get(wire, set()) for wire in wires[len(wires) // 2 :]], closed


def _marks(q: Problem, d: Diagram, column: tuple[tuple[int, ...], ...], limits: Limits) -> Array:
    """Some numbers for each output, which a factor on the map does not change."""
    fixed = {(edge, DOWN): bits for edge, bits in zip(d.inputs, column, strict=True)}
    rounded = q.rounded
    entries = map_by("fast", d, fixed, limits, mixed=q.mixed, floating=rounded).entries
    if len(entries) > _MOST_ENTRIES:
        raise OutOfWork
    if not entries:
        return np.full((len(d.outputs), 2), -1.0)
    unit = Amplitude.sqrt2(-2 * math.floor(log2_size(set(entries.values()))))
    values = np.array([complex(value * unit) for value in entries.values()])
    values /= np.linalg.norm(values)
    shape = d.shape(d.outputs)
    bits = np.array([parse_basis(out, shape, q.mixed, "output") for out, _ in entries]).sum(axis=2)
    weights = np.cos(bits.sum(axis=1) ** 2 + 1.0)
    return np.stack([abs(values) ** 2 * weights @ bits, abs(values * weights @ bits)], axis=1)
