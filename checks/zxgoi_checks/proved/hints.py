"""A certificate's steps as the argument that `Verdicts.v` checks.

Nothing here is trusted: the checker is sound for any hints.
"""

from __future__ import annotations

from collections.abc import Sequence

from zxgoi.diagram import Diagram
from zxgoi.numbers.amplitude import ONE
from zxgoi_checks.certificates.checker import Claim, Step
from zxgoi_checks.proved.errors import OutOfReach, Refused
from zxgoi_checks.proved.naming import naming_of_inner_product, naming_of_mixed, naming_of_pure
from zxgoi_checks.proved.question import (
    edge_numbers,
    edges_text,
    list_text,
    number_text,
    pattern_text,
    patterns,
    words,
)
from zxgoi_checks.proved.sums import SumHints
from zxgoi_checks.proved.turns import prime_factors
from zxgoi_checks.purification import purified

_SUM_RULES = ("sum-free", "sum-quarter", "sum-equation", "sum-change", "sum-parity")
RULES = ("purify", "open", "start", *_SUM_RULES, "value", "equal", "different")

Ends = tuple[tuple[int | None, ...], tuple[int | None, ...]]  # the input and the output


class Argument:
    """The sums of a certificate, gathered step by step."""

    def __init__(self, claim: Claim, steps: Sequence[Step]) -> None:
        self.claim, self.purified = claim, False
        self.input, self.output = patterns(claim, claim.input, claim.output)
        self.sums: dict[tuple[str, Ends], SumHints] = {}
        self._current: SumHints | None = None
        self.last, self.last_index = _verdict_step(claim, steps), len(steps) - 1
        for index, step in enumerate(steps[:-1]):
            self._take(index, step)

    def _take(self, index: int, step: Step) -> None:
        if step.rule in ("purify", "open"):
            if self.sums or self.claim.verdict != "equal":
                raise Refused(index, "this step comes before all sums, and only shows equality")
            self._purify(index) if step.rule == "purify" else self._open()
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

    def _open(self) -> None:
        self.input, self.output = [None] * len(self.input), [None] * len(self.output)

    def _purify(self, index: int) -> None:
        if self.purified or not self.claim.mixed:
            raise Refused(index, "the maps are pure")
        wires = len(self.claim.a.inputs)
        kets, bras = self.input[:wires], self.input[wires:]
        self.input = kets if kets == bras else [None] * wires
        self.output = [None] * len(purified(self.claim.a).outputs)
        self.purified = True

    def _start(
        self, index: int, of: str, input: str | None = None, output: str | None = None
    ) -> None:
        ends = asked = tuple(self.input), tuple(self.output)
        if input is not None or output is not None:
            if self.claim.verdict == "equal":
                raise OutOfReach("single entries in a proof of equality")
            inputs, outputs = patterns(self.claim, input, output)
            ends = tuple(inputs), tuple(outputs)
        if (of, ends) in self.sums:
            raise OutOfReach("a sum that is started twice")
        left, _, right = of.partition("†")
        if of in ("A", "B"):
            diagram = self.claim.a if of == "A" else self.claim.b
            naming_of = naming_of_mixed if self.claim.mixed else naming_of_pure
            numbered, bits = edge_numbers(diagram), [*ends[0], *ends[1]]
            if self.purified:
                naming_of, diagram = naming_of_pure, purified(diagram)
            naming = naming_of(diagram, numbered, bits)
        elif {left, right} <= {"A", "B"} and {(left, asked), (right, asked)} <= self.sums.keys():
            sides = (self.sums[side, asked].naming for side in (left, right))
            naming = naming_of_inner_product(*sides)
        else:
            raise Refused(index, f"{of} is neither a map nor a product of two that were started")
        self._current = self.sums[of, ends] = SumHints(naming, index)

    def text(self, eighth: int) -> str:
        """The words of a `certificate` of `Verdicts.v`."""
        argue = self._for_equal if self.last.rule == "equal" else self._for_different
        factors = list_text(f"{prime:b}" for prime in prime_factors(eighth))
        return words(factors, argue(8 * eighth), f"{self.last_index:b}")

    def _for_equal(self, turn: int) -> str:
        ratio = [self.last.members["numerator"], self.last.members.get("denominator", ONE)]
        ratio_text = words(*(number_text(x, turn) for x in ratio))
        sums = {name: hints for (name, _), hints in self.sums.items()}
        valued = {name for name, hints in sums.items() if hints.value is not None}
        if valued - {"A†A", "A†B", "B†B"}:
            raise OutOfReach("other values than A†A, A†B and B†B in a proof of equality")
        if len(valued) < 3:
            return words("identical", ratio_text)
        how = [sums[name].reductions_text() for name in "AB"]
        how += (sums[name].evaluation_text(turn) for name in ("A†A", "A†B", "B†B"))
        if not self.purified:
            ends = pattern_text(self.input), pattern_text(self.output)
            return words("ratio", *ends, *how, ratio_text)
        kept = map(_grounded_text, (self.claim.a, self.claim.b))
        return words("purified", pattern_text(self.input), *kept, *how, ratio_text)

    def _for_different(self, turn: int) -> str:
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
