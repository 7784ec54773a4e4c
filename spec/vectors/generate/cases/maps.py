"""Level 1: the maps of spiders, loops and parallel edges, and of the tabulated diagrams."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement

from spec.vectors.generate.cases.mixed_maps import MIXED
from spec.vectors.generate.cases.pure_maps import PURE
from spec.vectors.generate.cases.sketch import labelled, rows, sketch
from zxgoi_oracle.conformance.answers.solving import map_vector
from zxgoi_oracle.conformance.suite.vectors import Vector

Row = tuple[str, ...]

_SPELLINGS = {
    "with-pi": ("3π/4", "π in a phase is multiplied in a second time."),
    "ascii-pi": ("3*pi/4", "The spelling pi is not known."),
    "latex-pi": ("7\\pi/4", "The backslash of \\pi is not known."),
    "decimal": ("0.1", "A decimal is read as the nearest double, not as 1/10."),
    "exponent": ("25e-2", "The e of a decimal exponent is taken for a variable."),
    "product": ("2*3*pi/4", "The signs * are deleted, which makes this 23/4."),
    "left-to-right": ("1/2*3", "The product binds tighter than the quotient."),
    "sum": ("1/2+1/3", "Only the first summand is read."),
    "negative": ("-π/4", "The sign is lost."),
    "beyond-two": ("17/4", "A phase of 2π or more is reduced wrongly."),
    "power": ("2^-3", "A negative power is not known."),
    "radians": ("0.5rad", "Radians are taken for multiples of π."),
    "large-radians": ("1e22rad", "The angle is reduced with too few digits of π."),
    "rounded": ("~0.3π", "The mark of a rounded value is not known."),
}


def vectors() -> Iterator[Vector]:
    pure = (*_spiders(), *_phases(), *_loops(), *_parallel_edges(), *_pairs(), *rows(PURE))
    for name, tags, catches, text in pure:
        yield labelled(map_vector(sketch(text)), f"map/{name}", tags, catches)
    for name, tags, catches, text in rows(MIXED):
        yield labelled(map_vector(sketch(text), True), f"map/mixed/{name}", tags, catches)
    for name, (spelling, catches) in _SPELLINGS.items():
        vector = map_vector(sketch(f"Z[{spelling}](a>b)"))
        vector.request["diagram"]["generators"][0]["phase"] = spelling
        vector = replace(vector, needs=("notation",))
        yield labelled(vector, f"map/notation/{name}", "notation phases", catches)


def _legs(letter: str, count: int) -> str:
    return ",".join(f"{letter}{k}" for k in range(count))


def _slug(phase: str) -> str:
    return phase.replace("/", "_")


def _spiders() -> Iterator[Row]:
    for colour in "ZX":
        for above, below in (
            (0, 1),
            (1, 0),
            (0, 2),
            (2, 0),
            (1, 2),
            (2, 1),
            (0, 3),
            (3, 0),
            (2, 2),
        ):
            wrong = "phase or its zeros" if colour == "Z" else "power of √2 or its parity signs"
            yield (
                f"spider/{colour}-{above}-to-{below}",
                "spider",
                f"With {above} legs in and {below} out, {colour} has the wrong {wrong}.",
                f"{colour}[1/4]({_legs('a', above)}>{_legs('b', below)})",
            )
        for phase, value in (("0", "2"), ("1", "0"), ("1/2", "1+i"), ("2/3", "e^(iπ/3)")):
            yield (
                f"legless/{colour}-{_slug(phase)}",
                "legless closed",
                f"A spider without legs is dropped or is only its phase, but it is {value}.",
                f"{colour}[{phase}](>)",
            )


def _phases() -> Iterator[Row]:
    faults = {
        "0": "The spider of phase 0 is not the identity.",
        "1": "A Pauli is confused with the other, or has the wrong sign.",
        "1/2": "The phase is conjugated, or counted in whole turns.",
        "3/2": "A phase beyond π is folded back.",
        "7/4": "The phase is split as e^(∓iα/2), as in a rotation gate.",
        "1/3": "Only multiples of π/4 can be held.",
        "5/3": "Thirds of π beyond π get the wrong sign.",
        "1/5": "Fifths of π are rounded to a power of two.",
        "67/199": "A large prime denominator is rounded.",
        "1/1024": "Denominators are capped at 256, which makes this 0.",
    }
    for colour in "ZX":
        for phase, catches in faults.items():
            yield f"phases/{colour}-{_slug(phase)}", "phases", catches, f"{colour}[{phase}](a>b)"


def _loops() -> Iterator[Row]:
    shapes = {
        "plain": ("(a,l>b,l)", "A plain loop changes the scalar."),
        "plain-bent": ("(a,l>b,m) cap(>l,n) cup(m,n>)", "A loop of a cap and a cup is misread."),
        "hadamard": ("(a,l>b,m) H(m>l)", "A loop with an H adds π but loses its 1/√2."),
        "hadamard-on-outputs": ("(a>b,l,m) H(l>n) cup(n,m>)", "An H is lost before a cup."),
        "two-plain": ("(a,k,l>b,k,l)", "A second loop is merged with the first."),
        "two-hadamard": ("(a,k,l>b,m,n) H(m>k) H(n>l)", "Two loops with an H cancel without 1/2."),
        "one-of-each": ("(a,k,l>b,k,n) H(n>l)", "Of two loops, the kind of one is taken for both."),
        "hh": ("(a,l>b,m) H(m>n) H(n>l)", "A loop with two H counts as a loop with one."),
        "closed-plain": ("(l>l)", "A spider that has only a loop is dropped."),
        "closed-hadamard": ("(l>m) H(m>l)", "A spider that has only an H loop counts as legless."),
        "on-a-state": ("(l>b,m) H(m>l)", "The legs of a loop are taken for the open one."),
    }
    for colour in "ZX":
        for name, (rest, catches) in shapes.items():
            yield f"loop/{colour}-{name}", "loop", catches, f"{colour}[1/4]{rest}"
        catches = "The trace of a Pauli is not 0."
        yield f"loop/{colour}-pauli", "loop closed", catches, f"{colour}[1](l>l)"


def _parallel_edges() -> Iterator[Row]:
    for colours in ("ZZ", "ZX", "XX"):
        for plain, hadamard in ((2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3), (2, 2)):
            gates = "".join(f" H(h{k}>k{k})" for k in range(hadamard))
            top, bottom = (f"{_legs('e', plain)},{_legs(side, hadamard)}" for side in "hk")
            fusing, cancelling = (plain, hadamard) if colours != "ZX" else (hadamard, plain)
            if fusing and cancelling:
                catches = "Edges of both kinds are merged without the π or the 1/√2 of each loop."
            elif fusing:
                catches = "Edges along which the spiders fuse are cancelled in pairs."
            else:
                catches = "Edges that cancel in pairs are merged, or cancel without their 1/2."
            yield (
                f"parallel/{colours}-{plain}-plain-{hadamard}-hadamard",
                "parallel",
                catches,
                f"{colours[0]}[1/4](a>{top}){gates} {colours[1]}[1/2]({bottom}>b)",
            )


def _pairs() -> Iterator[Row]:
    """Closed chains that a simplifier reduces to two spiders.

    Simplifiers compute the value of such a pair by a case distinction on the two phases.
    """
    phases = ("0", "1", "1/2", "1/4", "3/4", "7/4", "1/3", "5/3", "2/5")
    for one, other in combinations_with_replacement(phases, 2):
        if {"0", "1", "1/2"} & {one, other} and {"3/4", "7/4", "5/3", "2/5"} & {one, other}:
            continue
        yield (
            f"pair/{_slug(one)}-H-{_slug(other)}",
            "pair closed",
            f"A shortcut for two joined spiders is wrong when the phases are {one} and {other}.",
            f"Z[{one}](>a) H(a>b) Z[{other}](b>c) Z(c>)",
        )
