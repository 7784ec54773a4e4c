"""Following the steps of a certificate from a claim to its verdict.

The rules for rounded verdicts need NumPy and mpmath, so their modules are loaded on first use.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from zxgoi.diagram import Diagram
from zxgoi.linear_map import fix
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_checks.certificates.claims import Claim, Inconclusive, Step, Wrong
from zxgoi_checks.certificates.names import INNER_PRODUCTS, Name, entries_of, inner_products_of
from zxgoi_checks.certificates.remainders import Factor, parts_of, value_of
from zxgoi_checks.certificates.sums import Sum
from zxgoi_checks.certificates.translation import inner_product, sum_of, turn_of
from zxgoi_checks.purification import purified

if TYPE_CHECKING:
    from zxgoi_checks.certificates.flow import Norms, Vertex
    from zxgoi_checks.certificates.intervals import Interval
    from zxgoi_checks.certificates.listing import Matrices
    from zxgoi_checks.certificates.miters import Miter

__all__ = ["Checker", "Claim", "Step"]


class Checker:
    """Each rule of `spec/certificate.md` is a method: here, of `Sum` or of `Miter`."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim  # what is left to show
        self.concluded = False
        self.bound: Fraction | float | None = None  # on the distance, for a rounded verdict
        self.ranged = False  # whether that bound needs the real variables to be within ±2π
        self._taken = set[str]()
        self._widened = False  # whether the claim has more entries than were asked about
        self._norms: Sequence[Norms] = ()  # of A and B, if they were snapped
        self._ceiling: Interval | None = None  # an upper bound on ‖A‖, before any `restrict`
        self.sum: Sum | None = None
        self._name: Name = "", ()
        self._maps: dict[str, Sum] = {}
        self._values: dict[Name, Amplitude] = {}
        self._estimates: dict[Name, Interval] = {}
        self.miter: Miter | None = None
        self.listed: Matrices | None = None

    def take(self, step: Step) -> None:
        self.require_open()
        family, _, rule = step.rule.rpartition("-")
        subject = {"": self, "sum": self.sum, "word": self.miter}[family]
        if subject is None:
            raise Wrong(f"no {family} has been started")
        getattr(subject, rule)(**step.members)
        self._taken.add(step.rule)

    def require_open(self) -> None:
        if self.concluded:
            raise Wrong("the verdict has been given already")

    # Steps that replace the claim by one that implies it.

    def purify(self) -> None:
        c = self.claim
        self._require_first("equal", after=("snap",))
        if not c.mixed:
            raise Wrong("the maps are pure")
        ket, bar, bra = (c.input or "").partition("|")
        input = ket if ket and (not bar or bra == ket) else None
        self._widened |= not c.kets() or any(bit is not None for bit in c.sides()[1])
        a, b, up_to = purified(c.a), purified(c.b), "scalar" if c.up_to == "scalar" else "phase"
        self._replace(a=a, b=b, up_to=up_to, mixed=False, input=input, output=None)

    def open(self) -> None:
        self._require_first("equal")
        self._widened = True
        self._replace(input=None, output=None)

    def set(self, values: Mapping[str, Phase]) -> None:
        from zxgoi_checks.certificates.moduli import literal, literal_phase

        self._require_first("different", after=("snap", "flow"))
        if {values.get(name) for name in self._booleans()} - {None, Phase(), Phase.of(1)}:
            raise Wrong("a Boolean variable is 0 or 1")
        values = {name: literal_phase(value) for name, value in values.items()}
        a, b = (literal(d).substitute(values) for d in (self.claim.a, self.claim.b))
        self._replace(a=a, b=b)

    def restrict(self, input: str | None = None, output: str | None = None) -> None:
        self._require_first("different")
        self.claim = self._within(input, output)

    def flow(self, order: Sequence[Vertex]) -> None:
        from zxgoi_checks.certificates.bounds import norms

        self._require_first("different", after=("snap", "restrict"))
        self._ceiling = norms(self.claim, self.claim.a, self.claim.a, order).ceiling

    def snap(self, a: Diagram, b: Diagram, orders: Sequence[Sequence[Vertex]]) -> None:
        from zxgoi_checks.certificates.bounds import norms

        c = self.claim
        self._require_first(c.verdict, after=("snap", "restrict"))
        if c.tolerance is None:
            raise Wrong("no number may move in an exact claim")
        if len(orders) != 2 or not a.variables | b.variables <= c.a.variables | c.b.variables:
            raise Wrong("there is one order for each diagram, and no new variable")
        self.ranged = any(not v.boolean for v in c.a.variables | c.b.variables)
        self._norms = [norms(c, *three) for three in zip((c.a, c.b), (a, b), orders, strict=True)]
        self._require_asked()
        self._ceiling = self._norms[0].ceiling
        self._replace(a=a, b=b)

    def _require_first(self, verdict: str, after: Sequence[str] = ()) -> None:
        if self.claim.verdict != verdict or not self.claim.has_same_wires():
            raise Wrong(f"this step only shows maps on the same wires to be {verdict}")
        if late := self._taken & {"start", "word", "matrices", *after}:
            raise Wrong(f"this step cannot come after `{min(late)}`")

    def _require_asked(self) -> None:
        if self._widened:
            raise Inconclusive("an error is weighed against the entries that were asked about")

    def _replace(self, **changes: Any) -> None:
        self.claim = replace(self.claim, **changes)

    def _within(self, input: str | None, output: str | None) -> Claim:
        part = replace(self.claim, input=input, output=output)
        fix(part.a, input, output, mixed=part.mixed)  # it refuses a value that a wire lacks
        pairs = zip(self.claim.ends(), part.ends(), strict=True)
        if any(asked not in (None, own) for asked, own in pairs):
            raise Wrong("these entries are not among those that are compared")
        return part

    # Path sums.

    def start(self, of: str, input: str | None = None, output: str | None = None) -> None:
        c, booleans = self.claim, self._booleans()
        if not (c.has_same_wires() and all(d.exact and not d.dimensions for d in (c.a, c.b))):
            raise Wrong("sums are for exact diagrams with the same wires, all of them qubits")
        asked, (_, ends) = c.ends(), self.name_of(of, input, output)
        left, _, right = of.partition("†")
        if of in ("A", "B"):
            pure = c.pure()
            self.sum = sum_of(pure[of == "B"], ends, turn_of(pure), booleans)
            if ends == asked:
                self._maps[of] = self.sum
        elif {left, right} <= self._maps.keys() and ends == asked:
            self.sum = inner_product(self._maps[left], self._maps[right], len(booleans))
        else:
            raise Wrong(f"{of} is neither a map nor a product of two that have been started")
        self._name = of, ends

    def name_of(self, of: str, input: str | None = None, output: str | None = None) -> Name:
        whole = input is None and output is None
        return of, (self.claim if whole else self._within(input, output)).ends()

    def value(self, value: Amplitude) -> None:
        found, parts = self.remainder()
        for part in parts:
            found = found and found * value_of(part)
        if found != value:
            raise Wrong(f"the sum is {found}, and not {value}")
        self.assume(value)

    def estimate(self) -> None:
        from zxgoi_checks.certificates.bounds import estimated

        self._estimates[self._name] = estimated(*self.remainder())

    def remainder(self) -> tuple[Amplitude, list[list[Factor]]]:
        """The sum, as a number times the sums of some parts."""
        if self.sum is None:
            raise Wrong("no sum has been started")
        if self.sum.open > len(booleans := self._booleans()):
            raise Wrong("a sum with open ends is no number")
        return parts_of(self.sum, booleans)

    def assume(self, value: Amplitude, name: Name | None = None) -> None:
        """Take the caller's word for the value of a sum. The verdict is then not certified."""
        self._values[name or self._name] = value

    def _booleans(self) -> list[str]:
        return sorted(v.name for v in self.claim.a.variables | self.claim.b.variables if v.boolean)

    def equal(self, numerator: Amplitude, denominator: Amplitude = ONE) -> None:
        """dA = nB if and only if ‖dA - nB‖² = 0."""
        c, n, d, known = self.claim, numerator, denominator, inner_products_of(self._values)
        nn, dd = n.conjugate() * n, d.conjugate() * d
        if not (nn and dd and n.exact and d.exact) or nn.variables or dd.variables:
            raise Wrong("λ must be exact, and have a constant modulus other than 0")
        if c.a != c.b or n != d:
            if missing := INNER_PRODUCTS - known.keys():
                raise Wrong(f"{min(missing)} has no value yet")
            cross = d.conjugate() * n * known["A†B"]
            if dd * known["A†A"] - cross - cross.conjugate() + nn * known["B†B"]:
                raise Wrong("‖A - λ·B‖ is not 0")
        if c.tolerance is None:
            if {"exact": n != d, "phase": nn != dd, "scalar": False}[c.up_to]:
                raise Wrong(f"λ is not {'1' if c.up_to == 'exact' else 'a phase'}")
            return self._conclude("equal")
        from zxgoi_checks.certificates.bounds import UNMOVED, at_most

        self.ranged |= c.up_to == "exact" and bool(n.variables | d.variables)
        square = None if self._widened else known.get("A†A")
        self._conclude_at_most(at_most(c, n, d, self._norms or (UNMOVED, UNMOVED), square))

    def different(self) -> None:
        pairs, known = entries_of(self._values), inner_products_of(self._values)
        if known.keys() >= INNER_PRODUCTS:  # ⟨X,A⟩ and ⟨X,B⟩ are related as A and B are
            pairs += [(known["A†A"], known["A†B"]), (known["A†B"].conjugate(), known["B†B"])]
        shown = {
            "scalar": any(bool(a) != bool(b) for a, b in pairs)
            or any(a * d != b * c for (a, b), (c, d) in combinations(pairs, 2)),
            "phase": any(a * a.conjugate() != b * b.conjugate() for a, b in pairs),
            "exact": any(a != b for a, b in pairs),
        }
        exactly = self.claim.tolerance is None and (shown["scalar"] or shown[self.claim.up_to])
        if self.claim.has_same_wires() and not exactly:
            raise Wrong("the entries so far show no difference")
        self._conclude("different")

    # Bounds on the distance.

    def word(self) -> None:
        from zxgoi_checks.certificates.miters import Miter

        c = self.claim
        self._require_first("equal" if c.mixed else c.verdict, after=("snap", "restrict"))
        self._require_asked()
        self.miter = Miter(c.a, c.b, c.inputs_of_circuits())

    def run(self, qubits: Sequence[Sequence[complex]]) -> None:
        from zxgoi_checks.certificates.running import least_distance

        c = self.claim
        self._require_first("different", after=("snap", "restrict"))
        if not c.mixed:
            raise Wrong("the maps are pure")
        distance = least_distance(c.a, c.b, c.inputs_of_circuits(), qubits, c.up_to)
        self._conclude_at_least(distance, distance)

    def matrices(self) -> None:
        from zxgoi_checks.certificates.listing import Matrices
        from zxgoi_checks.certificates.moduli import literal

        c = self.claim
        self._require_first(c.verdict, after=("snap",))
        self._require_asked()
        doubled = replace(c, a=literal(c.a), b=literal(c.b)) if c.mixed else c  # CPM would round
        self.listed = Matrices(doubled.pure(), c.ends(), c.mixed)
        if not self._taken & {"restrict", "flow"}:
            self._ceiling = self.listed.ceiling()

    def within(self, factor: Amplitude = ONE) -> None:
        from zxgoi_checks.certificates.distances import after_discarding
        from zxgoi_checks.certificates.intervals import number

        c = self.claim
        if self.miter and c.mixed:
            at_most = self.miter.at_most("scalar" if c.up_to == "scalar" else "phase")
            self._conclude_at_most(after_discarding(at_most))
        elif self.miter:
            self._conclude_at_most(self.miter.at_most(c.up_to))
        elif self.listed:
            self._conclude_at_most(self.listed.at_most(number(factor), c.up_to))
        else:
            raise Wrong("neither a word nor the matrices have been started")

    def apart(self, state: Sequence[complex] | None = None) -> None:
        from zxgoi_checks.certificates.bounds import UNMOVED, least_gap, share

        c = self.claim
        if c.verdict != "different":
            raise Wrong(f"a lower bound does not show that the maps are {c.verdict}")
        distance: Fraction | float
        if self.miter:
            distance = gap = self.miter.at_least(c.up_to)
        else:
            if self.listed:
                gap = self.listed.least_gap(state, c.up_to)
            else:
                gap = least_gap(c, self._norms or (UNMOVED, UNMOVED), self._values, self._estimates)
            distance = share(gap, self._ceiling)
        self._conclude_at_least(gap, distance)

    def _conclude_at_least(self, gap: Fraction, distance: Fraction | float) -> None:
        """`gap` is a lower bound on ‖A - λ·B‖, which is enough for an exact claim."""
        tolerance = self.claim.tolerance
        if not (gap > 0 if tolerance is None else distance > tolerance):
            raise Inconclusive(f"the distance is only shown to be at least {_text(distance)}")
        self.bound = distance if distance > 0 else None
        self._conclude("different")

    def _conclude_at_most(self, distance: Fraction) -> None:
        from zxgoi_checks.certificates.distances import after_discarding

        distance = after_discarding(distance) if "purify" in self._taken else distance
        if self.claim.tolerance is None:
            raise Wrong("an upper bound does not show that maps are exactly equal")
        if distance > self.claim.tolerance:
            raise Inconclusive(
                f"the distance may be {_text(distance)}, which is over the tolerance"
            )
        self.bound = distance
        self._conclude("equal")

    def _conclude(self, verdict: str) -> None:
        if verdict != self.claim.verdict:
            raise Wrong(f"the maps are {verdict}, but the verdict is {self.claim.verdict}")
        self.concluded = True


def _text(distance: Fraction | float) -> str:
    return f"{float(max(distance, 0)) if distance < 1e300 else math.inf:.2g}"
