"""The steps on one sum, as hints for the proved checker."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from zxgoi.numbers.amplitude import Amplitude
from zxgoi_checks.certificates.claims import Step
from zxgoi_checks.proved.errors import Refused
from zxgoi_checks.proved.naming import Naming
from zxgoi_checks.proved.question import list_text, number_text, words

Product = frozenset[int]


class SumHints:
    """The reductions of one sum so far, and the value that the certificate states for it."""

    def __init__(self, naming: Naming, start: int) -> None:
        self.naming = naming
        self.hints = [f"{start:b} equation {y:b} {z:b} 1 1 {r:b}" for y, z, r in naming.joins]
        self.value: Amplitude | None = None
        self.value_step = 0

    def reductions_text(self) -> str:
        return list_text(self.hints)

    def evaluation_text(self, turn: int) -> str:
        assert self.value is not None
        return words(self.reductions_text(), number_text(self.value, turn), f"{self.value_step:b}")

    def take(self, index: int, step: Step) -> None:
        """Translate a step whose rule begins with `sum-`."""
        if step.rule == "sum-parity":  # the checker writes parities out when it needs to
            return
        try:
            hint = self._hint(step.rule.removeprefix("sum-"), **step.members)
        except KeyError as missing:
            raise Refused(index, f"the sum has no bit {missing}") from None
        except ValueError as error:
            raise Refused(index, str(error)) from None
        self.hints.append(f"{index:b} {hint}")

    def _hint(self, rule: str, bit: int, q: Sequence[Product] = (), replaced: int = 0) -> str:
        names = self.naming.names
        y = f"{names[bit]:b}"
        if bit <= self.naming.open:
            raise ValueError(f"bit {bit} is not summed over")
        if rule == "change":
            return words(rule, y, self._rest_text(q, bit))
        if rule == "equation" and list(q) == [frozenset()]:
            return words("vanish", y)
        if rule == "equation":
            hint = words(rule, y, f"{names[replaced]:b}", self._rest_text(q, replaced))
            if replaced > self.naming.open:  # else the equation stays
                del names[bit], names[replaced]
            return hint
        hint = words(rule, y, self._polynomial_text(q)) if rule == "quarter" else words(rule, y)
        del names[bit]
        return hint

    def _rest_text(self, q: Sequence[Product], bit: int) -> str:
        rest = [product for product in q if product != {bit}]
        if len(rest) != len(q) - 1:
            raise ValueError(f"Q is not bit {bit} plus something else")
        return self._polynomial_text(rest)

    def _polynomial_text(self, q: Iterable[Product]) -> str:
        names = self.naming.names
        return list_text(list_text(f"{names[bit]:b}" for bit in product) for product in q)
