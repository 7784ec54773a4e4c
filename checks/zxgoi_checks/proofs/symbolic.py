"""The algebra of z3 terms, in which the reference's own rules run on unknown bits and angles.

A complex number is two reals. e^(iα) is a point on the unit circle, and 1/√2 is the positive
real whose square is 1/2. Nothing is rounded.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from typing import NoReturn

import z3

from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.phase import Phase
from zxgoi.rules.table import Branch
from zxgoi.tensor import Tensor
from zxgoi.tokens import Bit
from zxgoi_checks.proofs.logic import (
    Formula,
    InspectedBit,
    NotSymbolic,
    UnknownBit,
    Value,
    both,
    joined,
    negation,
    same,
)

Constant = Amplitude | Fraction | int

ROOT = z3.Real("inverse_sqrt2")
_ZERO = z3.RealVal(0)


class Point:
    """re + i·im, two polynomials that do not depend on any bit."""

    def __init__(self, re: Value, im: Value = _ZERO) -> None:
        self.re, self.im = re, im


_ONE = Point(z3.RealVal(1))


def _real(operator: Callable[..., z3.Ast], *terms: Value) -> Value:
    return z3.ArithRef(joined(operator, terms)) if len(terms) > 1 else terms[0]


@cache
def _product(a: Point, b: Point) -> Point:
    if a is _ONE or b is _ONE:
        return b if a is _ONE else a
    rr, ri, ir, ii = (_real(z3.Z3_mk_mul, x, y) for x in (a.re, a.im) for y in (b.re, b.im))
    return Point(_real(z3.Z3_mk_sub, rr, ii), _real(z3.Z3_mk_add, ri, ir))


@cache
def _conjugate(a: Point) -> Point:
    return Point(a.re, -a.im)


class Complex:
    """A sum of points, each of which counts only where its guards, formulas on bits, all hold.

    Products are multiplied out, so that z3 meets no bit inside a product.
    """

    def __init__(self, summands: Iterable[tuple[tuple[Formula, ...], Point]] = ()) -> None:
        self.summands = list(summands)

    def __add__(self, other: Complex | Constant) -> Complex:
        return Complex(self.summands + _lifted(other).summands)

    def __mul__(self, other: Complex | Constant) -> Complex:
        pairs = product(self.summands, _lifted(other).summands)
        return Complex((mine + theirs, _product(a, b)) for (mine, a), (theirs, b) in pairs)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Complex:
        return self * -1

    def __sub__(self, other: Complex | Constant) -> Complex:
        return self + -other

    def __truediv__(self, other: Constant) -> Complex:
        return self * (Amplitude.of(1) / other)

    def _refuse(self, *_: object) -> NoReturn:
        raise InspectedBit("What Python does there depends on a coefficient, which is unknown")

    __bool__ = __eq__ = _refuse

    def conjugate(self) -> Complex:
        return Complex((guards, _conjugate(a)) for guards, a in self.summands)

    def where(self, guard: Formula) -> Complex:
        if isinstance(guard, bool):
            return self if guard else Complex()
        return Complex(((*guards, guard), a) for guards, a in self.summands)

    def parts(self) -> tuple[Value, Value]:
        """The real and the imaginary part, as z3 terms."""
        re, im = [_ZERO], [_ZERO]
        for guards, a in self.summands:
            guard = both(*guards)
            for part, value in ((re, a.re), (im, a.im)):
                part.append(value if guard is True else _if(guard, value))
        return _real(z3.Z3_mk_add, *re), _real(z3.Z3_mk_add, *im)


def _lifted(value: Complex | Constant) -> Complex:
    return value if isinstance(value, Complex) else number(Amplitude.of(value))


def _if(guard: Formula, value: Value) -> Value:
    return z3.ArithRef(z3.Z3_mk_ite(z3.main_ctx().ref(), guard.ast, value.ast, _ZERO.ast))


def _always(point: Point) -> Complex:
    return Complex([((), point)])


class Symbolic:
    """The `Algebra` whose bits are 0, 1 or an `UnknownBit`, and whose numbers are `Complex`."""

    one = _always(_ONE)
    inverse_sqrt2 = _always(Point(ROOT))
    _minus_one = _always(Point(z3.RealVal(-1)))

    def negate(self, x: Bit) -> Bit:
        return UnknownBit(x.complement) if isinstance(x, UnknownBit) else 1 - x

    def sign(self, x: Bit, y: Bit = 1) -> Complex:
        odd = same((x, y), (1, 1))
        return self._minus_one.where(odd) + self.one.where(negation(odd))

    def phase(self, alpha: Phase, x: Bit) -> Complex:
        return _turn(alpha).where(same(x, 1)) + self.one.where(same(x, 0))

    def delta(self, x: Bit, y: Bit) -> Complex:
        return self.one.where(same(x, y))

    def entries(
        self, tensor: Tensor, known: Mapping[int, Bit]
    ) -> Iterator[tuple[Complex, tuple[Bit, ...]]]:
        for index in tensor.support({}):
            agrees = both(*(same(bit, index[leg]) for leg, bit in known.items()))
            if agrees is not False:
                yield number(tensor[index]).where(agrees), index


SYMBOLIC = Symbolic()


@cache
def unknown_bits(name: str, count: int) -> tuple[UnknownBit, ...]:
    return tuple(UnknownBit(z3.Bool(f"{name}.{k}")) for k in range(count))


def unknown_number(name: str) -> Amplitude:
    re, im = (Amplitude.polynomial(Phase.variable(f"{name}.{part}")) for part in ("re", "im"))
    return re + im * Amplitude.exp_i_pi(Fraction(1, 2))


@cache
def unknown_tensor(name: str, legs: int) -> Tensor:
    indices = product((0, 1), repeat=legs)
    return Tensor(legs, tuple((u, unknown_number(name + "".join(map(str, u)))) for u in indices))


def axioms(angles: Iterable[str]) -> list[Formula]:
    """All that z3 is told about the numbers."""
    points = map(_point, angles)
    return [ROOT > 0, 2 * ROOT * ROOT == 1, *(p.re * p.re + p.im * p.im == 1 for p in points)]


@cache
def number(amplitude: Amplitude) -> Complex:
    """An amplitude made of eighth roots of unity, real variables and whole multiples of angles."""
    summands = []
    for (monomial, exponent), constant in amplitude.terms.items():
        whole = all(len(m) == m[0][1] == k.denominator == 1 for m, k in exponent)
        if not isinstance(constant, Cyclotomic) or 8 % constant.order or not whole:
            raise NotSymbolic(
                f"It has no exact term for the number {amplitude}. Build constants from fractions, "
                "i and √2, with no float, and take only whole multiples of an angle"
            )
        factors = [Point(z3.Real(v.name)) for v, power in monomial for _ in range(power)]
        for ((angle, _),), multiple in exponent:
            turn = _point(angle.name) if multiple > 0 else _conjugate(_point(angle.name))
            factors += [turn] * abs(multiple.numerator)
        summands.append(reduce(_product, factors, _constant(constant)))
    re, im = sum((a.re for a in summands), _ZERO), sum((a.im for a in summands), _ZERO)
    return _always(Point(z3.simplify(re), z3.simplify(im)))


def equal_numbers(left: Complex, right: Complex) -> Formula:
    return equal_states([Branch(left, ())], [Branch(right, ())])


def equal_states(left: Iterable[Branch], right: Iterable[Branch]) -> Formula:
    """Each term has the same coefficient on both sides. Its bits are free, so stand for any."""
    sides: dict[tuple[str, ...], list[Complex]] = defaultdict(lambda: [Complex(), Complex()])
    for side, branches in enumerate((left, right)):
        for coefficient, tokens in branches:
            if not coefficient.summands:
                continue
            seen: Counter[str] = Counter()
            bits: tuple[Bit, ...] = ()
            probes: tuple[Bit, ...] = ()
            for token in tokens:
                seen[lane := f"{token.edge}.{token.direction.name.lower()}"] += 1
                bits += token.bits
                probes += unknown_bits(f"term.{lane}{seen[lane]}", len(token.bits))
            sides[tuple(sorted(seen.elements()))][side] += coefficient.where(same(bits, probes))
    parts = (zip(mine.parts(), theirs.parts(), strict=True) for mine, theirs in sides.values())
    return both(*(x == y for pairs in parts for x, y in pairs))


@cache
def _turn(alpha: Phase) -> Complex:
    return number(Amplitude.exp_i_pi(alpha))


@cache
def _point(angle: str) -> Point:
    return Point(z3.Real(f"cos.{angle}"), z3.Real(f"sin.{angle}"))


def _constant(value: Cyclotomic) -> Point:
    """a + bζ + cζ² + dζ³, where ζ = (1+i)/√2. The canonical form has no higher power."""
    terms = {k * 8 // value.order: count for k, count in value.terms.items()}
    a, b, c, d = (z3.Q(terms.get(k, 0), value.denominator) for k in range(4))
    return Point(a + (b - d) * ROOT, c + (b + d) * ROOT)
