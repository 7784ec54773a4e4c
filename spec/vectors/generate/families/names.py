"""Edge names that are confusable, that break a lookup key, or that a program might generate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from spec.vectors.generate.families.scenes import asked
from zxgoi_oracle.conformance.answers.confusable_names import CONFUSABLE, RESERVED
from zxgoi_oracle.conformance.suite.vectors import Vector

# p1 and q1 get confusable names, as do p2 and q2. They meet generators, each other and open ends.
FORK = "Z[1/4](p1>q1,s) H(q1>q2) Z[1/3](s>p2)|p1>q2,p2"

_ALIKE = """[names]
{name}: {catches}
    map run @ - @ {fork} @ p2↓1 + 2 q2↓1 + 3 s↑1 + 5 q1↓1
{name}: {catches}
    step @ - @ {fork} @ p1↓1 q1↓1! + 2 p1↑1 q1↓1 + 3 p2↓1 + 5 q2↓1
{name}: {catches}
    verdict @ - @ {fork} @ p1↑0 q1↓1 + p2↓0 q2↓1
{name}: {catches}
    polarity @ - @ {fork} @ p2↓0 p1↑0 q1↓0 q2↓0 @ p1↓ q1↓ q2↓
"""

# Confusable names on components, on legs of one side, on edges without a token, and on a cycle.
_SIDE_BY_SIDE = """[names]
{name}-apart: {catches}
    map @ - | @ Z[1/4](p1>p2) H(q1>q2)
{name}-legs: {catches}
    run @ - | @ Z[1/4](p1,q1>p2,q2) @ q1↓1 + 2 q2↑1
{name}-red: {catches}
    step @ - | @ X(p1,q1>p2,q2) @ q1↓1! p2↓1 q2↓1 + 2 q2↓1 p2↓1 q1↓1
{name}-red-upwards: {catches}
    step @ - | @ X(>p2,q2) @ q2↑1!
{name}-untouched: {catches}
    verdict polarity @ - | @ Z(a>p1) Z(p1>q1) Z(q1>p2) Z(p2>q2) Z(q2>b) @ a↓0 b↓1
    @ a↓ p1↓ q1↓ p2↓ q2↓ b↓
{name}-cycle: {catches}
    verdict @ - | @ Z(>p1,q1) Z(p1,q1>) Z(p2>q2) @ q1↓0 + p2↓0 q2↓1
"""

_LABELS = """[names]
labels: What serves only pictures and people is refused, or tells generators apart.
    map step run verdict @ - @ Z[1/4](a>e) H(e>f) X[1/2](f>b) @ e↓1!
"""

_FRESH = """
[fresh] names
cut-inner: The lower half of a cut wire gets the name of an inner edge.
    map @ - @ Z[1/4](a>a') H(a'>b)
cut-output: The lower half of a cut wire gets the name of an output.
    map @ - @ H(a>e) Z[1/4](e>a',b)
cut-input: The lower half of a cut wire gets the name of an input.
    map @ - @ H(a>e) Z[1/4](e,a'>b)
cut-bare: The lower half of a cut wire gets the name of a bare wire.
    map @ - @ H(a>b)|a,a'>b,a'
cut-elsewhere: The lower half of a cut wire gets a name from another component.
    map @ - @ H(a>b) Z[1/4](>a',a'2,a'')
cut-many-taken: The search for a free name for a cut wire ends too soon.
    map @ 3 12 @ Z[1/4](a>a',a'',a''',{a'&,}e) H(e>z)
cut-usual-names: A name that is made up for a cut wire is not tested.
    map @ - @ Z[1/4](a>a*,a_,a_1,a0,a1,a2,a.1,a.cut,a_cut,a.low,a.lower,a.down,_a,_0,cut,e) H(e>z)
cut-of-a-red-leg: The names for a red spider and for a cut wire clash with each other.
    map @ - @ X[1/4](>a) H(a.out>b)
legless: The edge that is made up for a spider without legs has a name that is taken.
    map @ - @ Z[1/2](>) H(leg0>leg1) Z[1/4](leg1>leg,e0,0)
twin-of-cpm: The conjugate of an edge gets a name that is taken.
    map run @ | - @ H(a>a*) Z[1/4](a*>a**,e) ground(e>) @ a↓0,1
input-taken: The inner input of a red spider gets the name of an input.
    map step run @ - @ X[1/4](a>b) H(a.in>c) @ a↓1!
output-taken: The inner output of a red spider gets the name of a later edge.
    map step run @ - @ X[1/4](a>b) H(c>b.out) @ b↑1!
taken-by-a-wire: The inner edge of a red spider gets the name of a bare wire.
    map step run @ - @ X[1/4](a>b)|a,a.in>b,a.in @ a↓1! a.in↑0
taken-by-a-red: The edges of a red spider clash with the inner ones of another.
    map step run @ - @ X[1/4](a>a.in) X[1/2](a.in>a.in.in) @ a.in↓1!
many-taken: The fresh names do not go on as '2, '3, … '10.
    step run @ 2 3 9 11 34 131 | 2 3 9 11 34 @ X[1/4](a>b) Z(>a.in,a.in',{a.in'&,}) @ a↓1!
first-free: The fresh name comes after the last taken one, and is not the first free one.
    step @ - @ X(a>b) Z(>a.in,a.in'2) @ a↓1!
only-primed-taken: A name gets a prime though it is free.
    step @ - @ X(a>b) Z(>a.in') @ a↓1!
counted-apart: One counter of primes serves all names.
    step @ - @ X(a,b>) Z(>a.in,a.in',b.in) @ b↓1!
taken-in-another-case: A name counts as taken by one that only looks like it.
    step @ - @ X(a>b) Z(>A.in,a.IN,a_in) @ a↓1!
ends-in-a-prime: The prime of a name is taken for that of a fresh one.
    step @ - @ X(a'>a'.in) @ a'↓1!
ends-in-in: A name that ends in .in is taken for an inner edge.
    step @ - @ X(a.in>b.out) @ a.in↓1!
on-a-path: A fresh name is taken for the edge that it avoids.
    polarity @ - @ X(a>a.in) @ a.in'↓0 a.in↑0 a.in.out↓0 @ a↓ a.in'↓ a.in.out↓
in-a-verdict: A fresh name clashes, which closes a cycle.
    verdict @ - @ X(a>a.in) Z(a.in>b) @ a.in'↓0 a.in↑0 + a.in↓0
"""

_GLUED = """[names]
glued: A key that joins names and bits with some sign cannot tell two tokens from one.
    step run @ $ @ Z[1/4](y>z)|a,b,{w#,}y>a,b,{w#,}z @ y↓1! a↓1 b↓1 + {2+& w#↓1 z↓1 + }
"""


def vectors() -> Iterator[Vector]:
    for name, (difference, *_) in CONFUSABLE.items():
        catches = f"Names that differ only {difference} are taken for one."
        yield from _alike(name, catches, confusable_edges(name))
    for name, words in RESERVED.items():
        catches = f"A name such as {words[0]} or {words[1]!r} is not taken as plain text."
        yield from _alike(name, catches, dict(zip(("p1", "q1", "p2", "q2"), words, strict=True)))
    yield from asked(_FRESH)
    yield from _glued()
    yield from map(_with_labels, asked(_LABELS))


def confusable_edges(kind: str) -> dict[str, str]:
    """Rename the edges p1, q1, p2, q2 of FORK to two pairs of confusable names of this kind."""
    _, *spellings = CONFUSABLE[kind]
    return {
        f"{p}{k}": text.format(k) for p, text in zip("pq", spellings, strict=True) for k in "12"
    }


def _alike(name: str, catches: str, names: dict[str, str]) -> Iterator[Vector]:
    return asked((_ALIKE + _SIDE_BY_SIDE).format(name=name, catches=catches, fork=FORK), names)


def _glued() -> Iterator[Vector]:
    """Vectors for programs that key a term by concatenating its tokens.

    One edge's name spells the token (a↓1) followed by the name b, so that two different terms get
    the same key.
    """
    for bits, machines in (("1", "{} |"), ("10", "| {}")):
        spellings = [
            f"{inner.join(['a', 'down', *bits])}{outer}b"
            for inner, outer in product(("", ",", " ", ":", "|"), ("", ",", " ", ";", "|"))
        ]
        spellings.append(f"a↓{','.join(bits)})(b")
        names = {f"w{k}": spelling for k, spelling in enumerate(spellings)}
        yield from asked(_GLUED.replace("$", machines.format(len(names))), names)


def _with_labels(vector: Vector) -> Vector:
    diagram = vector.request["diagram"] | {"description": "Every generator has the same name."}
    diagram["generators"] = [g | {"name": "e", "position": [0, 0.5]} for g in diagram["generators"]]
    return replace(vector, request=vector.request | {"diagram": diagram, "comment": "unknown"})
