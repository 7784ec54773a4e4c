"""Following the steps of a certificate from a claim to its verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Literal, NamedTuple

from zxgoi.diagram import Diagram
from zxgoi.doubling import cpm
from zxgoi.linear_map import parse_basis
from zxgoi.numbers.amplitude import ONE, Amplitude
from zxgoi.numbers.phase import Phase
from zxgoi_checks.certificates.remainders import Factor, as_diagram, by_all_values, value_of
from zxgoi_checks.certificates.sums import Sum, Wrong
from zxgoi_checks.certificates.translation import inner_product, sum_of, turn_of
from zxgoi_checks.compare import first_difference, log2_size
from zxgoi_checks.purification import purified

Ends = tuple[int | None, ...]


@dataclass(frozen=True)
class Claim:
    """That A = λ·B at the entries with this `input` and `output` is the `verdict`."""

    a: Diagram
    b: Diagram
    verdict: str
    up_to: Literal["exact", "phase", "scalar"]
    mixed: bool
    input: str | None
    output: str | None
    tolerance: float | None


class Step(NamedTuple):
    rule: str
    members: Mapping[str, Any] = {}


class Engine(NamedTuple):
    """What the steps that are not certified are left to."""

    number: Callable[[Diagram], Amplitude]
    verdict: Callable[[Claim], str]


class Checker:
    """Each rule of `spec/certificate.md` is the method of its name, here or in `Sum`."""

    def __init__(self, claim: Claim, engine: Engine) -> None:
        self.asked, self.engine = claim, engine
        self.claim = claim  # what is left to show
        self.concluded = self.squared = False
        self.moved = 0.0
        self.sum: Sum | None = None
        self.name: tuple[str, Ends] = "", ()
        self.maps: dict[str, Sum] = {}
        self.values: dict[tuple[str, Ends], Amplitude] = {}

    def take(self, step: Step) -> None:
        if self.concluded:
            raise Wrong("the verdict has been given already")
        method = step.rule.removeprefix("sum-")
        getattr(self if method == step.rule else self._started(), method)(**step.members)

    def purify(self) -> None:
        c = self.claim
        if not c.mixed:
            raise Wrong("the maps are pure")
        ket, bar, bra = (c.input or "").partition("|")
        input = ket if ket and (not bar or bra == ket) else None
        a, b = purified(c.a), purified(c.b)
        self._reduce("equal", a=a, b=b, mixed=False, input=input, output=None)
        self.squared = True

    def open(self) -> None:
        self._reduce("equal", input=None, output=None)

    def nearby(self, a: Diagram, b: Diagram) -> None:
        c = self.claim
        self.moved += _distance(c.a, a) + _distance(c.b, b)
        if not self.moved <= (c.tolerance or 0):
            raise Wrong(f"these are {self.moved:g} from the diagrams, which is over the tolerance")
        self._reduce("equal", a=a, b=b)

    def set(self, values: Mapping[str, Phase]) -> None:
        c = self.claim
        if {values.get(name) for name in self._booleans()} - {None, Phase(), Phase.of(1)}:
            raise Wrong("a Boolean variable is 0 or 1")
        self._reduce("different", a=c.a.substitute(values), b=c.b.substitute(values))

    def _reduce(self, verdict: str, **changes: Any) -> None:
        if self.claim.verdict != verdict or self.sum or not self._same_wires():
            raise Wrong(f"this step comes before all sums, and only shows maps to be {verdict}")
        self.claim = replace(self.claim, **changes)

    def start(self, of: str, input: str | None = None, output: str | None = None) -> None:
        c, booleans = self.claim, self._booleans()
        if not (self._same_wires() and all(d.exact and not d.dimensions for d in (c.a, c.b))):
            raise Wrong("sums are for exact diagrams with the same wires, all of them qubits")
        asked = self._ends(c.input, c.output)
        ends = asked if input is None and output is None else self._ends(input, output)
        if any(bit not in (None, own) for bit, own in zip(asked, ends, strict=True)):
            raise Wrong("this entry is not among those that are compared")
        left, _, right = of.partition("†")
        if of in ("A", "B"):
            pure = [cpm(d) if c.mixed else d for d in (c.a, c.b)]
            self.sum = sum_of(pure[of == "B"], ends, turn_of(pure), booleans)
            if ends == asked:
                self.maps[of] = self.sum
        elif {left, right} <= self.maps.keys() and ends == asked:
            self.sum = inner_product(self.maps[left], self.maps[right], len(booleans))
        else:
            raise Wrong(f"{of} is neither a map nor a product of two that have been started")
        self.name = of, ends

    def value(self, value: Amplitude) -> None:
        self._evaluate(value, by_all_values)

    def tables(self, value: Amplitude) -> None:
        self._evaluate(value, lambda part: self.engine.number(as_diagram(part)))

    def _evaluate(self, said: Amplitude, evaluator: Callable[[list[Factor]], Amplitude]) -> None:
        s, booleans = self._started(), self._booleans()
        if s.open > len(booleans):
            raise Wrong("a sum with open ends is no number")
        if (found := value_of(s, booleans, evaluator)) != said:
            raise Wrong(f"the sum is {found}, and not {said}")
        self.values[self.name] = found

    def equal(self, numerator: Amplitude, denominator: Amplitude = ONE) -> None:
        """dA = nB if and only if ‖dA - nB‖² = 0."""
        c, n, d = self.claim, numerator, denominator
        nn, dd = n.conjugate() * n, d.conjugate() * d
        if not (nn and dd and n.exact and d.exact) or nn.variables or dd.variables:
            raise Wrong("λ must be exact, and have a constant modulus other than 0")
        if c.a != c.b or n != d:
            known = {of: value for (of, _), value in self.values.items() if "†" in of}
            if missing := {"A†A", "A†B", "B†B"} - known.keys():
                raise Wrong(f"{min(missing)} has no value yet")
            cross = d.conjugate() * n * known["A†B"]
            if dd * known["A†A"] - cross - cross.conjugate() + nn * known["B†B"]:
                raise Wrong("‖A - λ·B‖ is not 0")
        top, bottom = (nn, dd) if self.squared or c.up_to == "phase" else (n, d)
        off = first_difference({"λ": top}, {"λ": bottom}, c.tolerance)
        if off and c.up_to != "scalar":
            raise Wrong(f"λ is not {'1' if c.up_to == 'exact' else 'a phase'}")
        self._conclude("equal")

    def different(self) -> None:
        pairs = [
            (a, self.values["B", ends])
            for (of, ends), a in self.values.items()
            if of == "A" and ("B", ends) in self.values
        ]
        shown = {
            "scalar": any(bool(a) != bool(b) for a, b in pairs)
            or any(a * d != b * c for (a, b), (c, d) in combinations(pairs, 2)),
            "phase": any(a * a.conjugate() != b * b.conjugate() for a, b in pairs),
            "exact": any(a != b for a, b in pairs),
        }
        exactly = self.claim.tolerance is None and (shown["scalar"] or shown[self.claim.up_to])
        if self._same_wires() and not exactly:
            raise Wrong("the entries so far show no difference")
        self._conclude("different")

    def computed(self) -> None:
        self._conclude(self.engine.verdict(self.asked))

    def _conclude(self, verdict: str) -> None:
        if verdict != self.claim.verdict:
            raise Wrong(f"the maps are {verdict}, but the verdict is {self.claim.verdict}")
        self.concluded = True

    def _started(self) -> Sum:
        if self.sum is None:
            raise Wrong("no sum has been started")
        return self.sum

    def _booleans(self) -> list[str]:
        return sorted(v.name for v in self.claim.a.variables | self.claim.b.variables if v.boolean)

    def _same_wires(self) -> bool:
        a, b = ((d.shape(d.inputs), d.shape(d.outputs)) for d in (self.claim.a, self.claim.b))
        return a == b

    def _ends(self, input: str | None, output: str | None) -> Ends:
        """Those of CPM(D), if mixed: each side has its kets, and then its bras."""
        c, ends = self.claim, list[int | None]()
        for side, text, edges in (("input", input, c.a.inputs), ("output", output, c.a.outputs)):
            basis = parse_basis(text or "x" * len(edges), len(edges), c.mixed, side)
            ends += (bits[half] if bits else None for half in range(1 + c.mixed) for bits in basis)
        return tuple(ends)


def _distance(old: Diagram, new: Diagram) -> float:
    """By how many radians the angles move in all, plus the relative change of each number."""

    def wiring(d: Diagram) -> object:
        return d.inputs, d.outputs, [(g.kind, g.inputs, g.outputs) for g in d.generators]

    def relative(before: Amplitude, after: Amplitude) -> float:
        gap = log2_size([before - after])
        return 0 if gap == -math.inf else 2 ** min(gap - log2_size([before]), 64)

    if wiring(old) != wiring(new):
        return math.inf
    total = relative(old.scalar, new.scalar)
    for g, h in zip(old.generators, new.generators, strict=True):
        shift = g.phase - h.phase
        total += math.inf if shift.variables else math.pi * abs((shift.constant + 1) % 2 - 1)
        if g.tensor and h.tensor:
            indices = {index for index, _ in g.tensor.entries + h.tensor.entries}
            total += relative(g.tensor.default, h.tensor.default)
            total += sum(relative(g.tensor[index], h.tensor[index]) for index in indices)
    return total
