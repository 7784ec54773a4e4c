"""Listing entries, and choosing the few of them that decide how two exact maps relate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from zxgoi.doubling import cpm
from zxgoi.linear_map import fix
from zxgoi.numbers.amplitude import ZERO, Amplitude
from zxgoi_oracle.engine.evaluation import map_by
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.equivalence.problem import Ends, Problem
from zxgoi_oracle.equivalence.proportion import Key, Pair
from zxgoi_oracle.formats.native.states import Entries


def entries_of(
    problem: Problem, side: int, ends: Ends, limits: Limits, exponent: int = 0
) -> Entries:
    """The entries of A (side 0) or B (side 1) that have these ends, divided by 2^`exponent`."""
    diagram = problem.diagrams[side]
    if exponent:
        unit = Amplitude.sqrt2(-exponent if problem.mixed else -2 * exponent)
        diagram = replace(diagram, scalar=diagram.scalar * unit)
    run = partial(map_by, problem.engine, limits=limits, floating=problem.rounded)
    input, output = problem.text(ends[: problem.inputs]), problem.text(ends[problem.inputs :])
    if not problem.mixed or all(map(_fixes_whole_wires, (input, output))):
        fixed = problem.fixed(diagram, ends)
        return run(diagram, fixed, mixed=problem.mixed).entries
    # Only on the doubled diagram can a ket be fixed without its bra.
    double = cpm(diagram)
    fixed = fix(double, input.replace("|", ""), output.replace("|", ""))
    entries = run(double, fixed, mixed=False).entries
    return {(_halved(out), _halved(into)): value for (out, into), value in entries.items()}


def _fixes_whole_wires(text: str) -> bool:
    return all((ket == "x") == (bra == "x") for ket, bra in zip(*text.split("|"), strict=True))


def _halved(bits: str) -> str:
    return f"{bits[: len(bits) // 2]}|{bits[len(bits) // 2 :]}"


def listed_pairs(problem: Problem, ends: Ends, limits: Limits) -> dict[Key, Pair]:
    """List the exact entries that have these ends, and return the `distinct_pairs`."""
    a, b = (entries_of(problem, side, ends, limits) for side in (0, 1))
    return distinct_pairs(a, b, numbers=not problem.variables)


def distinct_pairs(a: Entries, b: Entries, *, numbers: bool) -> dict[Key, Pair]:
    """The entries that can show a difference: each pair of values once, at one of its places.

    If the values are `numbers`, with no variables, this stops at the first pair that is out of
    proportion. Otherwise it takes time in the size of the maps.
    """
    places: dict[Pair, Key] = {}
    for key, pair in _side_by_side(a, b):
        if pair in places:
            continue
        places[pair] = key
        top, bottom = next(iter(places))
        if numbers and pair[0] * bottom != pair[1] * top:
            break
        if numbers and len(places) == 1 and _in_proportion(a, b, top, bottom):
            break
    return dict(sorted(((key, pair) for pair, key in places.items()), key=lambda item: item[0]))


def _side_by_side(a: Entries, b: Entries) -> Iterator[tuple[Key, Pair]]:
    yield from ((key, (value, b.get(key, ZERO))) for key, value in a.items())
    yield from ((key, (ZERO, value)) for key, value in b.items() if key not in a)


def _in_proportion(a: Entries, b: Entries, top: Amplitude, bottom: Amplitude) -> bool:
    """Whether bottom·A = top·B, if both maps are the engine's arrays, which compare quickly."""
    from zxgoi_oracle.engine.result import Entries as Packed  # it loads NumPy

    if not (top and bottom and isinstance(a, Packed) and isinstance(b, Packed)):
        return False
    left, right = (
        Packed(e.shape, e.mixed, e.indices, e.ring, e.array, e.scalar * factor)
        for e, factor in ((a, bottom), (b, top))
    )
    return left == right
