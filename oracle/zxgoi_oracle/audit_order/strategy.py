"""The strategy `guided`, which moves the reference's tokens in the engine's contraction order.

A strategy only chooses. Each step is still the reference's, so a poor order costs nothing but time.
Here `sweep` is the reference's own strategy, which fires the generators as they are listed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from zxgoi.diagram import Diagram
from zxgoi.machine import Machine
from zxgoi.strategies import Strategy
from zxgoi.tokens import Term, Token
from zxgoi_oracle.audit_order.dry_run import DryRun
from zxgoi_oracle.audit_order.region import Region
from zxgoi_oracle.support.collector import without_collection

SMALL_RUN = 10_000  # steps
_HEAD_START = 2  # how many times cheaper than `sweep` an order must be, to replace it by default
_LONGEST_DRY_RUN = 100_000  # steps, and four more for each generator


def guided(diagram: Diagram, *, prefer_sweep: bool = False) -> Strategy:
    """Return a strategy for runs on `diagram` that keeps the state small.

    With `prefer_sweep` it is the default of `zxgoi audit`: it takes the very steps of `sweep`,
    unless those are over 10,000 from one term and another order halves the work.

    >>> from zxgoi import h, single
    >>> from zxgoi_checks import audit
    >>> diagram = single(h("a", "b"))
    >>> audit(diagram, input="1", strategy=guided(diagram)).ok
    True
    """
    return Guide(diagram, prefer_sweep=prefer_sweep)


class Guide:
    """Fires the generator of least rank. Generators are ranked when a term first faces them."""

    def __init__(self, diagram: Diagram, *, prefer_sweep: bool) -> None:
        self.left_sweep = False  # whether some run has taken an order of the engine's
        self._source, self._prefer_sweep = diagram, prefer_sweep
        self._machine: Machine | None = None
        self._ranks: dict[int | None, float] = {}
        self._by_token: dict[Token, float] = {}

    def __call__(self, machine: Machine, term: Term) -> tuple[int, Token]:
        if machine is not self._machine:
            self._machine, self._ranks = machine, {None: math.inf}
            self._by_token = _Memo(lambda token: self._ranks[machine.ahead(token)])
        try:
            return 0, min(term, key=self._by_token.__getitem__)
        except KeyError:
            region = Region(machine.diagram, term)
        ranks = self._better_ranks(machine, region) if region.fenced else None
        self.left_sweep |= ranks is not None
        for index, rank in zip(region.indices, ranks or region.indices, strict=True):
            self._ranks.setdefault(index, rank)
        return self(machine, term)

    @without_collection()
    def _better_ranks(self, whole: Machine, region: Region) -> Sequence[int] | None:
        """Race dry runs of `sweep` and of the engine's orders. Return None if `sweep` wins."""
        machine = Machine(region.diagram, mixed=whole.table.bits == 2, algebra=whole.algebra)
        sweep = DryRun(machine, region.entering, range(len(region.indices)))
        while self._prefer_sweep and sweep.steps <= SMALL_RUN:
            if sweep.ended:
                return None
            sweep.advance()
        if region.diagram.dimensions:  # the engine knows only their encoding in bits
            return None
        from zxgoi_oracle.audit_order.ranks import engine_ranks

        rivals = dict.fromkeys(engine_ranks(region.diagram, region.entering, self._source))
        shares = {sweep: _HEAD_START if self._prefer_sweep else 1}
        shares |= {DryRun(machine, region.entering, ranks): 1 for ranks in rivals}
        while not (best := min(shares, key=lambda run: run.cost / shares[run])).ended:
            if best.steps > _LONGEST_DRY_RUN + 4 * len(region.indices):
                best = max(shares, key=lambda run: run.fired)
                break
            best.advance()
        return None if best is sweep else best.ranks


class _Memo(dict[Token, float]):
    def __init__(self, find: Callable[[Token], float]) -> None:
        self._find = find

    def __missing__(self, token: Token) -> float:
        self[token] = self._find(token)
        return self[token]
