"""A certificate's steps as the argument that `Verdicts.v` checks.

Nothing here is trusted: the checker is sound for any hints.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import ONE
from zxgoi_checks.certificates.claims import Claim, Ends, Step
from zxgoi_checks.proved.errors import OutOfReach, Refused
from zxgoi_checks.proved.naming import naming_of_inner_product, naming_of_mixed, naming_of_pure
from zxgoi_checks.proved.question import (
    edge_numbers,
    edges_text,
    list_text,
    number_text,
    pattern_text,
    words,
)
from zxgoi_checks.proved.sums import SumHints
from zxgoi_checks.proved.turns import prime_factors
from zxgoi_checks.purification import purified

_SUM_RULES = ("sum-free", "sum-quarter", "sum-equation", "sum-change", "sum-parity")
# These replace the question by another, each for one verdict.
_FIRST_RULES = {"purify": "equal", "open": "equal", "restrict": "different"}
RULES = (*_FIRST_RULES, "start", *_SUM_RULES, "value", "equal", "different")

_INNER_PRODUCTS = ("A†A", "A†B", "B†B")

Sides = tuple[Ends, Ends]  # the inputs and the outputs


class Argument:
    """The sums of a certificate, gathered step by step."""

    def __init__(self, claim: Claim, steps: Sequence[Step]) -> None:
        self.claim, self.purified = claim, False
        self.sides = claim.sides()  # of the question that is left to show
        self.sums: dict[tuple[str, Sides], SumHints] = {}
        self._current: SumHints | None = None
        self.last, self.last_index = _verdict_step(claim, steps), len(steps) - 1
        for index, step in enumerate(steps[:-1]):
            self._take(index, step)

    def _take(self, index: int, step: Step) -> None:
        if verdict := _FIRST_RULES.get(step.rule):
            if self.sums or self.claim.verdict != verdict:
                raise Refused(index, f"this step precedes all sums, and shows maps to be {verdict}")
            self.sides = self._first_step(index, step)
        elif step.rule == "start":
            self._start(index, **step.members)
        elif self._current is None:
            raise Refused(index, "no sum has been started")
        elif self._current.value is not None:
            raise OutOfReach("steps on a sum after its value")
        elif step.rule == "value":
            self._current.value, self._current.value_step = step.members["value"], index
        else:
            self._current.take(index, step)

    def _first_step(self, index: int, step: Step) -> Sides:
        inputs, outputs = self.sides
        if step.rule == "restrict":
            return self._within(index, **step.members)
        if step.rule == "open":
            return (None,) * len(inputs), (None,) * len(outputs)
        if self.purified or not self.claim.mixed:
            raise Refused(index, "the maps are pure")
        self.purified = True
        wires = len(self.claim.a.inputs)
        kets = inputs[:wires] if inputs[:wires] == inputs[wires:] else (None,) * wires
        return kets, (None,) * len(purified(self.claim.a).outputs)

    def _within(self, index: int, input: str | None = None, output: str | None = None) -> Sides:
        inputs, outputs = replace(self.claim, input=input, output=output).sides()
        pairs = zip(self.sides[0] + self.sides[1], inputs + outputs, strict=True)
        if any(asked not in (None, own) for asked, own in pairs):
            raise Refused(index, "these entries are not among those that are compared")
        return inputs, outputs

    def _start(
        self, index: int, of: str, input: str | None = None, output: str | None = None
    ) -> None:
        ends = self.sides
        if input is not None or output is not None:
            if self.claim.verdict == "equal":
                raise OutOfReach("single entries in a proof of equality")
            ends = self._within(index, input, output)
        if (of, ends) in self.sums:
            raise OutOfReach("a sum that is started twice")
        left, _, right = of.partition("†")
        if of in ("A", "B"):
            diagram = self.claim.a if of == "A" else self.claim.b
            naming_of = naming_of_mixed if self.claim.mixed else naming_of_pure
            numbered, bits = edge_numbers(diagram), ends[0] + ends[1]
            if self.purified:
                naming_of, diagram = naming_of_pure, purified(diagram)
            naming = naming_of(diagram, numbered, bits)
        elif ends == self.sides and all(self._is_map(side) for side in (left, right)):
            factors = (self.sums[side, ends].naming for side in (left, right))
            naming = naming_of_inner_product(*factors)
        else:
            raise Refused(index, f"{of} is neither a map nor a product of two that were started")
        self._current = self.sums[of, ends] = SumHints(naming, index)

    def _is_map(self, name: str) -> bool:
        return name in ("A", "B") and (name, self.sides) in self.sums

    def text(self, eighth: int) -> str:
        """The words of a `certificate` of `Verdicts.v`."""
        argue = self._for_equal if self.last.rule == "equal" else self._for_different
        factors = list_text(f"{prime:b}" for prime in prime_factors(eighth))
        return words(factors, argue(8 * eighth), f"{self.last_index:b}")

    def _valued(self) -> set[str]:
        return {name for (name, _), hints in self.sums.items() if hints.value is not None}

    def _inner_products_text(self, turn: int) -> str:
        if self._valued() != {*_INNER_PRODUCTS}:
            raise OutOfReach("other values beside those of A†A, A†B and B†B")
        maps = (self.sums[name, self.sides].reductions_text() for name in "AB")
        values = (self.sums[name, self.sides].evaluation_text(turn) for name in _INNER_PRODUCTS)
        return words(*maps, *values)

    def _for_equal(self, turn: int) -> str:
        ratio = self.last.members["numerator"], self.last.members.get("denominator", ONE)
        ratio_text = words(*(number_text(x, turn) for x in ratio))
        # Without the inner products, the diagrams must be identical.
        how = [self._inner_products_text(turn)] if self._valued() >= {*_INNER_PRODUCTS} else []
        if self.purified:
            kept = map(_grounded_text, (self.claim.a, self.claim.b))
            return words("purified", pattern_text(self.sides[0]), *kept, list_text(how), ratio_text)
        if how:
            return words("ratio", *map(pattern_text, self.sides), *how, ratio_text)
        return words("identical", ratio_text)

    def _for_different(self, turn: int) -> str:
        if self._valued() >= {*_INNER_PRODUCTS}:
            return words("apart", *map(pattern_text, self.sides), self._inner_products_text(turn))
        entries = []
        for (name, ends), a in self.sums.items():
            b = self.sums.get(("B", ends))
            if name != "A" or b is None or a.value is None or b.value is None:
                continue
            if None in ends[0] + ends[1]:
                raise Refused(a.value_step, "a sum with open ends is no number")
            evaluations = a.evaluation_text(turn), b.evaluation_text(turn)
            entries.append(words(*map(list_text, ends), *evaluations))
        return words("witnesses", list_text(entries))


def _verdict_step(claim: Claim, steps: Sequence[Step]) -> Step:
    for index, step in enumerate(steps):
        if step.rule in ("equal", "different"):
            if step.rule != claim.verdict:
                raise Refused(index, f"the verdict is {claim.verdict}, and not {step.rule}")
            if index + 1 < len(steps):
                raise Refused(index + 1, "the verdict has been given already")
            return step
    raise Refused(len(steps), "the steps end without a verdict")


def _grounded_text(diagram: Diagram) -> str:
    return edges_text(purified(diagram).outputs[len(diagram.outputs) :], edge_numbers(diagram))
