"""Phases very close to a special value, and boxes whose default entry is not real."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.suite.vectors import Vector

# Where numbers of modulus 1 nearly cancel, doubles leave this much, however small the result.
RESIDUE = 1e-14

_NUMBERS = """
[near] numbers
sum: A small difference of two large coefficients is taken for 0.
    step run @ 10 20 30 37 44 @ Z(a>b) @ 1+2^-$ a↓1! + -1 b↓1
imaginary-sum: A sum counts as 0 if its real part does.
    step run @ 20 44 @ Z(a>b) @ 1+i*2^-$ a↓1! + -1 b↓1
sum-in-the-request: Equal terms of a request that nearly cancel are dropped.
    step run verdict @ 20 30 44 @ H(a>b) @ 1+2^-$ a↓1! b↓0 + -1 a↓1 b↓0
sum-of-entries: A small difference of two entries of a box is taken for 0.
    map @ 10 20 30 37 44 | 10 20 @ Z(>e) box[0=1+2^-$,1=-1](e>)
dwarfed: A term is dropped because another is far larger, though that cancels later.
    run @ 20 40 70 @ Z(a>e) Z(e>b) @ 2^$ a↓0 + e↓1 + -2^$ b↓0
dwarfed-entry: An entry of a box is dropped because another is far larger.
    map run @ 20 40 70 @ box[00=2^$,11=1](a>e) box[11=1](e>b) @ a↓1 + a↓0
small-beside-large: A term is dropped because it is a small part of the state.
    step run @ 14 27 @ Z[1/4](a>b) @ a↓1! + 2^-$ b↓0
small-entries: Small values of a box are taken for 0.
    map step run @ 30 70 @ box[01=2^-$,else=i*2^-$](a>b) @ a↓1!
large-coefficient: A large coefficient overflows an integer or a single float.
    step run @ 31 64 200 600 @ H(a>b) @ 2^$ a↓1!
small-coefficient: A small coefficient is taken for 0, or its square is.
    step run verdict @ 34 70 200 600 @ H(a>b) @ 2^-$ a↓1! b↓0
small-term-fails: A term that is a small part of the state does not count in a verdict.
    verdict @ 27 70 @ H(a>b) @ a↓0 + 2^-$ a↓1 b↓0
entry-one: An entry of a box that is close to 1, or to the default, is taken for it.
    map step run @ 27 @ box[11=1+2^-$,10=1+i*2^-$,else=1](a>b) @ a↓1!
one: A coefficient close to 1 is taken for 1.
    step run @ 14 27 @ Z(a>b) @ 1+2^-$ a↓1!
real: A small imaginary part is dropped.
    step run @ 14 27 @ Z(a>b) @ 1+i*2^-$ a↓1!
scalar-one: A scalar close to 1 is taken for 1.
    map @ 20 27 @ Z(a>b); 1+2^-$
scalar-real: The small imaginary part of a scalar is dropped.
    map @ 20 27 | @ Z(a>b); 1+i*2^-$
legless-zero: A spider without legs that is nearly 0 is taken for 0.
    map @ 10 16 @ Z[1+2^-$](>)
long-fraction: The numerator or the denominator of a phase overflows an integer.
    map step run @ 16 32 53 64 130 @ Z[1/2+3/2^$](a>b) @ a↓1!
long-odd-fraction: A long fraction is read in part, or reduced in too few digits.
    map step run @ 12 21 41 @ Z[5/3-1/3^$](a>b) @ a↓1!
[default] numbers box
complex: The default of a box is made real, or is not conjugated in the bra.
    map step run @ - @ box[01=3,else=1+2i](a>b) @ a↓1!
upwards: The default of a box is conjugated on the way up.
    step run @ - @ box[10=3i,else=1+2i](a>b) @ b↑1!
alone: A box without entries is taken for 0.
    map step run @ - @ box[else=2-i](a>b) @ a↓1!
zero-entry: An entry of 0 is taken for a missing one, so it gets the default.
    map step run @ - @ box[10=0,else=i](a>b) @ a↓1!
legless: A box without legs loses its default, or counts once in a mixed map.
    map @ - @ box[else=1+2i](>)|a>a
legless-entry: The default of a box without legs replaces its one entry.
    map @ - @ box[=2+i,else=3i](>)|a>a
legless-zero: The entry 0 of a box without legs is taken for a missing one.
    map @ - @ box[=0,else=3i](>)|a>a
two-boxes: Two boxes of one shape share a table or a default.
    map run @ - @ box[01=3,else=i](a>e) box[01=3,else=1-i](e>f) box[10=2,else=1-i](f>b) @ a↓1
grounded: The default of a box is squared, not taken in modulus, before a ground.
    map run @ | - @ box[011=3,else=1+2i](a>b,e) ground(e>) @ a↓0,1
[near] numbers
exact-sum: Coefficients that no double tells apart cancel.
    step run @ 70 @ Z(a>b) @ 1+2^-$ a↓1! + -1 b↓1
exact-entries: Entries of a box that no double tells apart cancel.
    map @ 70 @ Z(>e) box[0=1+2^-$,1=-1](e>)
[variables] numbers
case: Variables that differ only in case are taken for one.
    map run @ - @ Z[a](x>e) Z[-A](e>y) @ x↓1
numbered: Variables that differ only in a late digit or a leading zero are taken for one.
    map step run @ - @ Z[k_1-k_01+k_10-k_100](x>y) @ x↓1!
many: Only so many variables are told apart.
    map run @ 9 34 67 @ {Z[t_#](e#>e&) } @ e0↓1
booleans: The square of a late Boolean variable is not the variable.
    map run @ - @ X[p](x>e) X[q](e>f) Z[q/2](f>g) Z[q*q/2](g>y) @ x↓1
"""

_LEGLESS = """[near] numbers phases
legless-rest: A spider without legs that is nearly 0 is taken for 0.
    map @ 27 43 | @ Z[1+2^-$](>)
red-legless-rest: A red spider without legs that is nearly 0 is taken for 0.
    map @ 27 43 | @ X[1-2^-$](>)
"""

# A spelling that only the capability `notation` reads, and how it may be misread.
_SPELLINGS = {
    "many-turns": ("1e15rad", "Radians are rounded to a double before they are reduced."),
    "many-turns-back": ("-3e40rad", "Radians are reduced with a fixed number of digits of π."),
    "many-digits": ("100000000000000000000.5rad", "The digits of an angle are read as a double."),
    "large": ("2^70+1/4", "A phase is rounded before it is reduced modulo 2."),
    "long-decimal": ("0.50000001", "A decimal near a simple fraction is taken for it."),
}

_SPECIAL = tuple(Fraction(k, 4) for k in (0, 1, 2, 4, 6))


def vectors() -> Iterator[Vector]:
    yield from asked(_NUMBERS)
    for name, (spelling, catches) in _SPELLINGS.items():
        for vector in asked(f"""[notation] numbers phases
{name}: {catches}
    map step run @ - @ Z[{spelling}](a>b) @ a↓1!
"""):
            vector.request["diagram"]["generators"][0]["phase"] = spelling
            yield replace(vector, needs=tuple(dict.fromkeys([*vector.needs, "notation"])))
    for phase in _SPECIAL:
        for side, sign in (("above", "+"), ("below", "-")):
            name, near = f"{side}-{phase}".replace("/", "_"), f"{phase}{sign}2^-$"
            catches = f"A phase just {side} {phase} is taken for it."
            yield from asked(f"""[near] numbers phases
{name}: {catches}
    map step run @ 27 60 @ Z[{near}](a>b) @ a↓1!
red-{name}: {catches}
    map @ 27 | @ X[{near}](a>b)
""")
            # Closer than any tolerance: the special value is taken away, and the rest is asked for.
            yield from map(
                _within_residue,
                asked(f"""[near] numbers phases
rest-{name}: {catches}
    step run @ 43 @ Z[{near}](a>b) @ a↓1! + -e^(iπ·{phase}) b↓1
closed-{name}: {catches}
    map @ 34 43 | @ Z[{near}](>e) Z[1-{phase}](e>)
"""),
            )
    yield from map(_within_residue, asked(_LEGLESS))


def _within_residue(vector: Vector) -> Vector:
    needs = tuple(need for need in vector.needs if need != "exact")
    return replace(vector, needs=needs, tolerance=RESIDUE)
