"""Wires and variables that only one side has, and what the user can do about them."""

from __future__ import annotations

from collections.abc import Set

from zxgoi_oracle.equivalence.side import Side
from zxgoi_oracle.equivalence.wires.lists import listed
from zxgoi_oracle.equivalence.wires.wiring import Wiring
from zxgoi_oracle.formats.circuits.formulas import parameters_of

_MOST_NAMES = 12


def advice_on_wires(wiring: Wiring) -> list[str]:
    """Which wires are left over, or which differ in dimension."""
    a, b = wiring.sides
    if (len(a.inputs), len(a.outputs)) != (len(b.inputs), len(b.outputs)):
        return _left_over(wiring)
    for end, left, right in zip(("Input", "Output"), a.shape, b.shape, strict=True):
        for wire, (mine, theirs) in enumerate(zip(left, right, strict=True)):
            if mine != theirs:
                return [f"{end} {wire} has dimension {mine} in A, and {theirs} in B."]
    return []


def _left_over(wiring: Wiring) -> list[str]:
    a, b = wiring.unordered
    if wiring.measured and len(a.inputs) == len(b.inputs):
        return [_only("classical bit", set(a.document.bits), set(b.document.bits))]
    inputs, outputs = _further(len(a.inputs), len(b.inputs)), _further(*_widths(a, b))
    notes = []
    for end, wires, is_a in (
        ("input", inputs, len(a.inputs) > len(b.inputs)),
        ("output", sorted(set(outputs) - wiring.discards), len(a.outputs) > len(b.outputs)),
    ):
        if wires:
            which = f"{end}s {listed(wires)} are" if wires[1:] else f"{end} {wires[0]} is"
            notes.append(f"{'A' if is_a else 'B'}'s {which} left over.")
    # The side that lacks an ancilla gets an idle wire, and so one more output.
    widened = _widths(a, b, len(inputs))
    ancillas = sorted(wiring.ancillas.union(inputs))
    if widened[0] == widened[1] or wiring.measured:
        return [*notes, f"If the extra wires start in |0⟩, --ancillas {listed(ancillas)} says so."]
    discards = sorted(wiring.discards.union(range(min(_widths(a, b)), max(widened))))
    options = f"--ancillas {listed(ancillas)} " * bool(inputs) + f"--discard {listed(discards)}"
    start = "starts the extra inputs in |0⟩, and " * bool(inputs)
    return [*notes, f"{options} {start}traces the extra outputs out."]


def _widths(a: Side, b: Side, idle: int = 0) -> tuple[int, int]:
    """How many outputs the sides have, if the one with fewer inputs gets so many idle wires."""
    a_is_narrow = len(a.inputs) < len(b.inputs)
    return len(a.outputs) + idle * a_is_narrow, len(b.outputs) + idle * (not a_is_narrow)


def _further(one: int, other: int) -> list[int]:
    return list(range(min(one, other), max(one, other)))


def advice_on_variables(a: Side, b: Side) -> list[str]:
    ours, theirs = (parameters_of(v.name for v in side.variables) for side in (a, b))
    if ours == theirs:
        return []
    return [f"{_only('variable', ours, theirs)} --set NAME=VALUE gives one a value."]


def _only(kind: str, ours: Set[str], theirs: Set[str]) -> str:
    sentences = []
    for side, own in (("A", sorted(ours - theirs)), ("B", sorted(theirs - ours))):
        if own:
            names = ", ".join(own[:_MOST_NAMES]) + ", …" * (len(own) > _MOST_NAMES)
            sentences.append(f"Only {side} has the {kind}{'s' * (len(own) > 1)} {names}.")
    return " ".join(sentences)
