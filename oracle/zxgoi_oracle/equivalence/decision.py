"""Deciding a question: several ways take turns, each with more work in every round."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi_checks.compare import log2_size
from zxgoi_oracle.engine.limits import Limits, OutOfTime, OutOfWork
from zxgoi_oracle.equivalence import simpler
from zxgoi_oracle.equivalence.blocks import Block
from zxgoi_oracle.equivalence.question import Question
from zxgoi_oracle.equivalence.relation import Factor, Relation, Witness, quotient
from zxgoi_oracle.equivalence.search import Search
from zxgoi_oracle.equivalence.simpler import Simpler, Simplifier
from zxgoi_oracle.equivalence.values import has_formulas, samples

# It gives the answer, or a doubt, or None if it has nothing to say. It may raise OutOfWork.
Way = Callable[[Limits], Relation | None]

_ROUNDS = (*(1 << power for power in range(16, 33, 4)), math.inf)  # terms
_NARROW = 12  # open ends; so few are listed before anything else is tried
_FIRST_COLUMNS = 3

_NOISE = (
    "the entries differ by less than the files' rounding could move them; "
    "with --tolerance their own size decides"
)
_NO_ENTRY = "the inner products show a difference, but no entry that differs could be computed"
_FORMULAS = (
    "the maps agree at the values that were tried, but not if each angle that is not linear "
    "is a variable of its own"
)


class Decision:
    """For a question on qubits. `used` has the simplifiers that led to it, and are left out."""

    def __init__(self, question: Question, used: frozenset[Simplifier] = frozenset()) -> None:
        self.question, self._used = question, used
        self.differs: Witness | None = None  # from the inner products, so without an entry
        self._factor: Factor | None = None  # if A = λ·B is known
        self._suspect: Relation | None = None  # a difference that rounding may explain
        self._found: Relation | None = None
        self._doubt = "the maps are too large to compare"
        self._whole: Block | None = None
        self._search: Search | None = None
        self._searches = not used
        self._too_little = 0.0  # work, for one column and so for all
        self._hints: list[dict[int, int]] = []
        self._simpler: dict[Simplifier, tuple[Simpler, list[Decision]]] = {}
        self._samples: list[tuple[dict[str, Phase], Decision]] | None = None
        self._now: list[Way] = []
        self._later = self._ways()

    def _ways(self) -> list[Way]:
        q = self.question

        def by(*simplifiers: Simplifier) -> list[Way]:
            return [partial(self._by_simpler, s) for s in simplifiers if s not in self._used]

        if has_formulas(q) and (ways := by(simpler.with_free_formulas)):
            self._doubt = _FORMULAS
            return [*ways, self._by_values]
        if not q.by_sums:
            return [self._listed, self._by_columns]
        ways = by(simpler.before_discarding)
        if q.tolerance is None:
            ways += [self._by_inner_products]
        else:
            ways += by(simpler.close_by)
        ways += [self._by_values if q.variables else self._by_columns] * self._searches
        ways += (
            by(simpler.peeled, simpler.further_off) if q.tolerance else by(simpler.after_undoing)
        )
        ways += by(simpler.apart, simpler.unrestricted)
        narrow = q.engine == "fast" and q.ends.count(None) <= _NARROW
        return [self._listed, *ways] if narrow else [*ways, self._listed]

    def result(self, limits: Limits) -> Relation:
        try:
            for work in _ROUNDS[:-1] if self.question.by_sums else ():
                with suppress(OutOfWork):
                    return self.attempt(replace(limits, work=work))
            return self.attempt(limits)
        except OutOfTime as error:
            if not self.differs:
                raise
            return Relation(self._factor, doubt=f"{_NO_ENTRY}: {error}")

    def attempt(self, limits: Limits) -> Relation:
        """One round. It raises OutOfWork if more work may still settle the question."""
        self._now, self._later = self._later, []
        while self._now and not self._found:
            try:
                found = (way := self._now.pop(0))(limits)
            except OutOfWork:
                self._later.append(way)
            except OutOfTime:
                raise
            except LimitReached as error:
                self._doubt, self._too_little = str(error), 0
            else:
                self._found = found
        if found := self._found or (None if self.question.circuits else self._suspect):
            return found
        if self._later:
            raise OutOfWork
        doubt = f"{_NO_ENTRY}: {self._doubt}" if self.differs else self._doubt
        return Relation(self._factor, doubt=_NOISE if self._suspect else doubt)

    def _next(self, *ways: Way) -> None:
        self._now = [*ways, *(way for way in self._now if way not in ways)]
        self._later = [way for way in self._later if way not in ways]

    @property
    def sums(self) -> Block | None:
        """Those of the whole maps, if some way has needed them."""
        return self._whole

    def whole(self, limits: Limits) -> Block:
        self._whole = self._whole or Block.of(self.question, limits)
        return self._whole

    def _listed(self, limits: Limits) -> Relation | None:
        q = self.question
        if self.differs and not self._searches:
            return None
        if limits.work == self._too_little:
            raise OutOfWork
        found = q.relate(pairs := q.pairs(q.ends, limits))
        if not found.witness:
            return found
        if q.up_to != "scalar":
            with suppress(LimitReached):
                weaker = q.relate(pairs, "scalar")
                found = replace(found, factor=None if weaker.doubt else weaker.factor)
        # Small entries may be all noise. Only of a circuit is it known how small that is.
        largest = log2_size(value for pair in pairs.values() for value in pair)
        noise = q.excused * 2 ** min(-largest, 64) if q.circuits else float(q.excused > 0)
        if noise > (q.tolerance or 0) and (
            noise >= 1 or not replace(q, tolerance=noise).relate(pairs).witness
        ):
            self._suspect = found
            return None
        return found

    def _by_inner_products(self, limits: Limits) -> Relation | None:
        q = self.question
        found = q.relate(gram := self.whole(limits).gram(limits))
        plain = found.holds and found.factor and found.factor.denominator == 1
        if q.variables and not (plain or (found.witness and found.witness.values)):
            with suppress(OutOfWork):  # the entries may give a shorter λ, or show that it is not 0
                return self._listed(replace(limits, work=_ROUNDS[1]))
        if not found.witness:
            return found
        weaker = q.relate(gram, "scalar")
        self.differs, self._factor = found.witness, weaker.factor if weaker.holds else None
        self._samples = None
        self._next(*[self._by_values] * (bool(q.variables) and self._searches), self._by_columns)
        return None

    def _by_columns(self, limits: Limits) -> Relation | None:
        if not self._searches:
            return None
        if self._suspect or not (search := self._searching(limits)):
            return None
        if self._used and self.differs:
            search.columns.clear()
        search.columns[:0], self._hints = self._hints, []
        some = _FIRST_COLUMNS if limits.work == _ROUNDS[0] and not self.differs else None
        for _ in search.columns[:some]:
            self._too_little = limits.work
            if witness := search.next_column(limits):
                return self._shown(witness)
            self._too_little = 0
        if search.columns:
            raise OutOfWork
        if self.differs and (witness := search.within(self.whole(limits), limits)):
            return self._shown(witness)
        # The difference is in few columns, if any. A simpler question may know which.
        for simplifier, (made, decisions) in self._simpler.items():
            if made.inputs and not any(decision._searches for decision in decisions):
                for decision in decisions:
                    decision._searches = True
                    decision._later.append(decision._by_columns)
                self._next(partial(self._by_simpler, simplifier))
        return None

    def _searching(self, limits: Limits) -> Search | None:
        q = self.question
        if self._search or not (q.by_sums or q.tolerance is None or q.circuits):
            return self._search
        if q.by_sums and q.tolerance is not None:
            close = self._simplified(simpler.close_by, limits)[0].questions
            a, b = (close[0] if close else q).diagrams
            self._search = Search.rounded(replace(q, a=a, b=b), limits)
        else:
            self._search = Search(q, self.whole(limits) if q.by_sums else None)
        return self._search

    def _shown(self, witness: Witness | None) -> Relation | None:
        if witness and witness.kind == "zero" and witness.kind != getattr(self.differs, "kind", ""):
            witness = replace(witness, kind="entry")  # some entries do not show that a map is 0
        return Relation(self._factor, witness) if witness else None

    def _by_values(self, limits: Limits) -> Relation | None:
        if self._samples is None:
            first = self.differs.values if self.differs else {}
            self._samples = [(v, Decision(at)) for v, at in samples(self.question, first)]
        while self._samples:
            values, decision = self._samples[0]
            if witness := decision.attempt(limits).witness:
                witness = replace(witness, values={**values, **witness.values})
                return Relation(self._factor, witness)
            del self._samples[0]
        return None

    def _simplified(self, simplifier: Simplifier, limits: Limits) -> tuple[Simpler, list[Decision]]:
        if simplifier not in self._simpler:
            made, used = simplifier(self.question, limits), self._used | {simplifier}
            if any(made.questions == other.questions for other, _ in self._simpler.values()):
                made = Simpler()
            self._simpler[simplifier] = made, [Decision(q, used) for q in made.questions]
        return self._simpler[simplifier]

    def _by_simpler(self, simplifier: Simplifier, limits: Limits) -> Relation | None:
        if self.differs and simplifier is not simpler.apart:
            return None
        made, decisions = self._simplified(simplifier, limits)
        if made.bound and limits.work > _ROUNDS[-3]:
            return None  # by now the question's own doubles are the better way
        answers = []
        for k, decision in enumerate(decisions):
            with suppress(OutOfWork):
                answers.append(answer := decision.attempt(limits))
                if answer.witness and made.inputs and not self.question.variables:
                    self._hint(answer.witness, made.inputs[k])
            if decision.differs and not decision._searches:
                return None
        if any(answer.witness for answer in answers):
            return None
        if len(answers) < len(decisions):
            raise OutOfWork
        holds = answers and all(answer.holds for answer in answers)
        return self._in_proportion(made.concluded(answers)) if holds else None

    def _hint(self, witness: Witness, wires: list[int]) -> None:
        q = self.question
        ends = wires + [len(q.a.inputs) + wire for wire in wires] * q.mixed
        zeros = {end: 0 for end in range(q.inputs) if q.ends[end] is None}
        for entry in filter(None, (witness.pivot, witness.entry)):
            bits = zip(ends, entry.input.replace("|", ""), strict=True)
            self._hints.append(zeros | {end: int(bit) for end, bit in bits if end in zeros})
        self._next(self._by_columns)

    def _in_proportion(self, found: Relation) -> Relation | None:
        q, factor = self.question, found.factor
        assert factor
        if q.tolerance is not None:
            factor = quotient(factor.numerator.rounded(), factor.denominator.rounded())
        if (
            q.up_to == "scalar"
            or q.relate({("", ""): (factor.numerator, factor.denominator)}).holds
        ):
            return replace(found, factor=Factor(ONE) if q.up_to == "exact" else factor)
        self._factor = factor
        return None
