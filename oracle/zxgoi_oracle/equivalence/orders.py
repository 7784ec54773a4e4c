"""The orders of B's outputs in which the maps may be related. Each still has to be tried."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from zxgoi.diagram import Diagram
from zxgoi.linear_map import fix, parse_basis
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import DOWN
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.evaluation import map_by
from zxgoi_oracle.engine.limits import Limits, OutOfMemory, OutOfWork
from zxgoi_oracle.engine.pathsum.build import miter
from zxgoi_oracle.engine.pathsum.summation import only_equations_left, open_wires, reduced
from zxgoi_oracle.engine.products import Wire
from zxgoi_oracle.engine.rows import Array
from zxgoi_oracle.equivalence import simpler
from zxgoi_oracle.equivalence.blocks import A, B, Block
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.values import samples

_COLUMNS = 24
_MOST_ENTRIES = 1 << 12
_SAME = 1e-6


class Orders:
    """`allowed[k]` has the outputs of B that output k of A may be.

    While it is `complete`, no order was ruled out that could be right.
    """

    def __init__(self, question: Question) -> None:
        self.question, self.complete = question, True
        left, right = (d.shape(d.outputs) for d in question.diagrams)
        self.allowed = [{j for j, other in enumerate(right) if other == d} for d in left]

    @property
    def open(self) -> bool:
        """Whether more than one order is left."""
        return all(self.allowed) and any(len(wires) > 1 for wires in self.allowed)

    def by_equations(self, limits: Limits, whole: Block | None = None) -> None:
        """If B is unitary, A·B† is the order itself, and its sum has an equation for each wire."""
        q = self.question
        if q.a.dimensions or q.b.dimensions or not q.a.inputs:
            return
        sure = not q.mixed and q.ends.count(None) == len(q.ends) and q.tolerance is None
        if not (sure and whole):
            q = replace(q, input=None)
            for simplifier in [simpler.before_discarding] + [simpler.close_by] * bool(q.tolerance):
                q = next(iter(simplifier(q, limits).questions), q)
            if q.mixed:
                return
            whole = Block.of(q, limits)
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
            q = next((at for _, at in samples(q, {})), q)
        given = fix(q.a, q.input, None, mixed=q.mixed)
        inputs = [(given.get((e, DOWN)), q.a.dimension(e)) for e in q.a.inputs]
        columns = (
            tuple(bits or (source.randrange(d),) * (1 + q.mixed) for bits, d in inputs)
            for _ in range(_COLUMNS)
        )
        with suppress(OutOfWork, OutOfMemory):
            for column in dict.fromkeys(columns):
                if not self.open or q.variables:
                    return
                left, right = (_marks(q, d, column, limits) for d in q.diagrams)
                self.complete &= q.tolerance is None or q.circuits
                alike = abs(left[:, None] - right).max(axis=2) < max(_SAME, 64 * (q.tolerance or 0))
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


def permuted(q: Question, order: list[int]) -> Question:
    return replace(q, b=replace(q.b, outputs=tuple(q.b.outputs[wire] for wire in order)))


def _equations(whole: Block, side: int, limits: Limits) -> tuple[list[set[int]], bool]:
    """For each output of that side times B†, the inputs that it equals; and if that is all."""
    q, shared = whole.question, len(whole.question.booleans)
    s = reduced(miter(whole.sums[B], whole.sums[side], shared, range(q.inputs)), limits)
    wires, _ = open_wires(s, shared)
    theirs: dict[Wire, set[int]] = {}
    for k, wire in enumerate(wires[: len(wires) // 2]):
        theirs.setdefault(wire, set()).add(k)
    closed = only_equations_left(s, shared)
    return [theirs.get(wire, set()) for wire in wires[len(wires) // 2 :]], closed


def _marks(q: Question, d: Diagram, column: tuple[tuple[int, ...], ...], limits: Limits) -> Array:
    """Some numbers for each output, which a factor on the map does not change."""
    fixed = {(edge, DOWN): bits for edge, bits in zip(d.inputs, column, strict=True)}
    rounded = q.tolerance is not None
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
