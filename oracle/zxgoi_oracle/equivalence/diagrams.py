"""Equivalence of two diagrams, and of each stage of a proof or a rule with the next."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypedDict, Unpack, get_args

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput, LimitReached
from zxgoi.linear_map import LinearMap
from zxgoi.numbers.amplitude import ONE
from zxgoi.numbers.phase import Phase
from zxgoi_checks.compare import TOLERANCE
from zxgoi_oracle.engine.evaluation import DEFAULT_ENGINE, evaluate
from zxgoi_oracle.equivalence.pairing import telling_pairs
from zxgoi_oracle.equivalence.relation import Factor, Relation, UpTo, Witness, relate
from zxgoi_oracle.equivalence.verdicts import Chain, Equivalence
from zxgoi_oracle.formats.loading import Document, load, read

_TRIED_COLUMNS = 8


class Settings(TypedDict, total=False):
    """Each is the option of its name. `tolerance` counts only where something is rounded."""

    up_to: UpTo
    mixed: bool
    floating: bool
    tolerance: float
    input: str | None
    output: str | None
    engine: str


def equiv(a: Any, b: Any, **settings: Unpack[Settings]) -> Equivalence:
    """Compare the maps of two diagrams, or of anything that `load` reads.

    >>> from zxgoi import identity, single, z
    >>> print(equiv(single(z("a", "b", "1/2^70")), identity(), up_to="scalar").ok)
    False
    """
    return next(_compared([load(a), load(b)], settings))


def equiv_steps(
    source: Any, on_step: Callable[[int, int], None] | None = None, **settings: Unpack[Settings]
) -> Chain:
    """Check every step of a proof, or a rule. `on_step` gets how many are done, of how many."""
    document = source if isinstance(source, Document) else read(source)
    if document.kind == "diagram":
        raise InvalidInput("this is one diagram; give a second one, or a proof or a rule")
    if len(document.diagrams) < 2:
        raise InvalidInput("the proof has no step to check")
    steps = []
    for step in _compared(document.diagrams, settings):
        steps.append(step)
        if on_step:
            on_step(len(steps), len(document.diagrams) - 1)
    return Chain(document.kind, document.labels[1:], tuple(steps))


def _compared(diagrams: Sequence[Diagram], settings: Settings) -> Iterator[Equivalence]:
    if unknown := settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    if (up_to := settings.get("up_to", "exact")) not in get_args(UpTo):
        raise InvalidInput(f"up_to is one of {', '.join(get_args(UpTo))}, not {up_to!r}")
    if not 0 < (tolerance := settings.get("tolerance", TOLERANCE)) < 1:
        raise InvalidInput(f"a tolerance lies between 0 and 1, unlike {tolerance}")

    @lru_cache(maxsize=2)  # a stage is B in one step and A in the next
    def map_of(diagram: Diagram, mixed: bool, floating: bool, input: str | None) -> LinearMap:
        output, engine = settings.get("output"), settings.get("engine", DEFAULT_ENGINE)
        return evaluate(
            diagram, input=input, output=output, mixed=mixed, floating=floating, engine=engine
        )

    for pair in pairwise(diagrams):
        yield _verdict(*pair, up_to, tolerance, settings, map_of)


def _verdict(
    a: Diagram,
    b: Diagram,
    up_to: UpTo,
    tolerance: float,
    settings: Settings,
    map_of: Callable[[Diagram, bool, bool, str | None], LinearMap],
) -> Equivalence:
    a, b, notes = _reconciled(a, b)
    mixed = settings.get("mixed", False) or a.has_ground or b.has_ground
    if a.has_ground != b.has_ground and not settings.get("mixed"):
        notes.append(
            f"Only {'A' if a.has_ground else 'B'} has a ground, so both are read as mixed."
        )
    rounded = settings.get("floating", False) or not (a.exact and b.exact)
    if fixed := [f"{side} {bits}" for side in ("input", "output") if (bits := settings.get(side))]:
        notes.append(f"Only the entries with the {' and the '.join(fixed)} are compared.")
    verdict = Equivalence(
        up_to,
        mixed,
        tolerance if rounded else None,
        tuple((len(d.inputs), len(d.outputs)) for d in (a, b)),
        tuple(sorted({v.name for v in a.variables | b.variables})),
        notes=tuple(notes),
    )
    if verdict.shapes[0] != verdict.shapes[1]:
        return replace(verdict, witness=Witness("shape"))
    if a == b and not fixed:
        return replace(verdict, factor=Factor(ONE))
    angles = [g.phase for d in (a, b) for g in d.generators]

    def related(input: str | None) -> Relation:
        one, other = (map_of(d, mixed, rounded, input).entries for d in (a, b))
        pairs = telling_pairs(one, other, numbers=not rounded and not verdict.variables)
        found = relate(pairs, up_to, verdict.tolerance, angles)
        if found.witness and up_to != "scalar":
            with suppress(LimitReached):
                weaker = relate(pairs, "scalar", verdict.tolerance, angles)
                return replace(found, factor=None if weaker.doubt else weaker.factor)
        return found

    try:
        found = related(settings.get("input"))
    except LimitReached as error:
        found = Relation(doubt=str(error))
        # A difference in one column settles it, unless rounding makes a small column unsure.
        if a.inputs and settings.get("input") is None and not rounded:
            with suppress(LimitReached):
                columns = (related(bits).witness for bits in _columns(len(a.inputs)))
                if witness := next(filter(None, columns), None):
                    kind = "entry" if witness.kind == "zero" else witness.kind  # only the column is
                    found = Relation(witness=replace(witness, kind=kind))
    return replace(verdict, factor=found.factor, witness=found.witness, doubt=found.doubt)


def _reconciled(a: Diagram, b: Diagram) -> tuple[Diagram, Diagram, list[str]]:
    """A variable that is Boolean in only one diagram can be compared only at 0 and 1."""
    variables = a.variables | b.variables
    names = sorted(
        v.name for v in variables if v.boolean and v._replace(boolean=False) in variables
    )

    def narrowed(diagram: Diagram) -> Diagram:
        real = {v.name for v in diagram.variables if not v.boolean}.intersection(names)
        values = {name: Phase.variable(name, boolean=True) for name in real}
        return diagram.map_numbers(lambda p: p.substitute(values), lambda x: x.substitute(values))

    notes = [
        f"{name} is Boolean in one diagram, so it is taken as Boolean in both." for name in names
    ]
    return (narrowed(a), narrowed(b), notes) if names else (a, b, notes)


def _columns(wires: int) -> list[str]:
    choices = random.Random(0)
    drawn = (f"{choices.getrandbits(wires):0{wires}b}" for _ in range(_TRIED_COLUMNS - 2))
    return list(dict.fromkeys(["0" * wires, "1" * wires, *drawn]))
