"""Deciding A = λ·B exactly, from pairs (f(A), f(B)) for some linear functions f.

The functions are entries or inner products. A difference among the pairs is a difference between
the maps. Equality carries over only if the pairs determine the maps, which the caller must know.
With variables the question is asked for all their values at once, and λ may depend on them.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from zxgoi.errors import LimitReached
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.polynomial import Variable
from zxgoi_checks.compare import first_difference
from zxgoi_oracle.equivalence.problem import Problem
from zxgoi_oracle.equivalence.verdict import Entry, Factor, UpTo, Verdict, Witness, quotient
from zxgoi_oracle.equivalence.zeros import generic_values, never_zero, same_zeros, trial_values

Key = tuple[str, str]  # of an entry: its output and its input
Pair = tuple[Amplitude, Amplitude]

MAX_BOOLEAN_CASES = 1 << 12
_LONG_FORMULA = 16  # summands


def relate(problem: Problem, pairs: Mapping[Key, Pair]) -> Verdict:
    """The verdict on these pairs."""
    return _Comparison.of(problem, problem.up_to).decide(pairs)


def relate_whole(problem: Problem, pairs: Mapping[Key, Pair]) -> Verdict:
    """The verdict on pairs that determine the maps. If only λ is wrong, the verdict has λ."""
    verdict = relate(problem, pairs)
    if verdict.word != "different" or problem.up_to == "scalar":
        return verdict
    try:
        weaker = _Comparison.of(problem, "scalar").decide(pairs)
    except LimitReached:
        return verdict
    return replace(verdict, factor=weaker.factor if weaker.word == "equal" else None)


@dataclass
class _Comparison:
    up_to: UpTo
    angles: tuple[Phase, ...]  # of the diagrams; they hint at values where a map may vanish
    cases: int = 0  # of Boolean variables, so far

    @staticmethod
    def of(problem: Problem, up_to: UpTo) -> _Comparison:
        diagrams = problem.diagrams if problem.variables else ()
        return _Comparison(up_to, tuple(g.phase for d in diagrams for g in d.generators))

    def decide(self, pairs: Mapping[Key, Pair]) -> Verdict:
        values = [value for pair in pairs.values() for value in pair]
        variables = sorted({variable for value in values for variable in value.variables})
        if not variables:
            return self._as_formulas(pairs)
        # To multiply long formulas takes far longer than to try some values.
        long = any(len(value.terms) > _LONG_FORMULA for value in values)
        if long and (different := self._difference_at(pairs, generic_values(variables))):
            return different
        verdict = self._as_formulas(pairs)
        if verdict.word == "equal" and verdict.factor:
            booleans = [variable for variable in variables if variable.boolean]
            if self._holds_everywhere(verdict.factor, pairs, bool(booleans)):
                return verdict
            if booleans:
                return self._by_cases(pairs, booleans[0])
        if different := self._difference_at(pairs, trial_values(variables, self.angles)):
            return different
        if verdict.word == "different":
            return verdict
        reason = "A = λ·B wherever neither map is 0, but one may be 0 where the other is not"
        return Verdict(factor=verdict.factor, reason=reason)

    def _difference_at(
        self, pairs: Mapping[Key, Pair], points: Iterable[dict[str, Phase]]
    ) -> Verdict | None:
        for values in points:
            if witness := self._as_formulas(_at(pairs, values)).witness:
                return _different(replace(witness, values=values))
        return None

    def _as_formulas(self, pairs: Mapping[Key, Pair]) -> Verdict:
        """Compare by cross products. The factor may fail at values where the pivot vanishes."""
        a, b = ({key: pair[side] for key, pair in pairs.items() if pair[side]} for side in (0, 1))

        def entry(key: Key) -> Entry:
            return Entry(*key, *pairs[key])

        if (key := first_difference(a, b)) is None:
            return Verdict("equal", Factor(ONE))
        if self.up_to == "exact":
            return _different(Witness("entry", entry(key)))
        if not (a and b):
            return _different(Witness("zero", entry(key)))
        pivot = min(b, key=lambda key: (len(b[key].terms), len(str(b[key]))))
        top, bottom = pairs[pivot]
        left = {key: value * bottom for key, value in a.items()}
        right = {key: value * top for key, value in b.items()}
        if (key := first_difference(left, right)) is not None:
            return _different(Witness("ratio", entry(key), entry(pivot)))
        if self.up_to == "phase" and top * top.conjugate() != bottom * bottom.conjugate():
            return _different(Witness("modulus", entry(pivot)))
        return Verdict("equal", quotient(top, bottom))

    def _holds_everywhere(self, factor: Factor, pairs: Mapping[Key, Pair], booleans: bool) -> bool:
        top, bottom = factor.numerator, factor.denominator
        if never_zero(top) and never_zero(bottom):
            return True
        if booleans:  # b(1 - b) = 0, so cross products can agree with no factor behind them
            return False
        # The entries are analytic, so what holds where the pivot is not 0 holds in the limit too.
        return self.up_to == "phase" or same_zeros(list(pairs.values()), top, bottom)

    def _by_cases(self, pairs: Mapping[Key, Pair], boolean: Variable) -> Verdict:
        """Decide at both values of a Boolean variable, and join the two factors."""
        self.cases += 1
        if self.cases >= MAX_BOOLEAN_CASES:
            raise LimitReached(
                f"the Boolean variables need more than {MAX_BOOLEAN_CASES:,} cases; "
                "giving some a value (--set) would help"
            )
        factors, reason = [], None
        for bit in (0, 1):
            value = {boolean.name: Phase.of(bit)}
            case = self.decide(_at(pairs, value))
            if case.witness:
                return _different(replace(case.witness, values={**value, **case.witness.values}))
            assert case.factor
            factors.append(case.factor)
            reason = reason or case.reason
        off, on = factors
        b = Amplitude.polynomial(Phase.variable(boolean.name, boolean=True))
        top = off.numerator + b * (on.numerator - off.numerator)
        bottom = off.denominator + b * (on.denominator - off.denominator)
        return Verdict("undecided" if reason else "equal", Factor(top, bottom), reason=reason)


def _different(witness: Witness) -> Verdict:
    return Verdict("different", witness=witness)


def _at(pairs: Mapping[Key, Pair], values: Mapping[str, Phase]) -> dict[Key, Pair]:
    return {key: (a.substitute(values), b.substitute(values)) for key, (a, b) in pairs.items()}
