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
    narrow, wide = sorted((a, b), key=lambda side: len(side.inputs))
    inputs = list(range(len(narrow.inputs), len(wide.inputs)))
    if wiring.measured and not inputs:
        return [_only("classical bit", set(a.document.bits), set(b.document.bits))]
    notes = _are_left_over("A" if wide is a else "B", "input", inputs)
    ancillas = f"--ancillas {listed(sorted(wiring.ancillas.union(inputs)))}"
    # The side that lacks an ancilla gets an idle wire, and so one more output before its bits.
    fewer, more = sorted((len(narrow.outputs) + len(inputs), len(wide.outputs)))
    if fewer == more or wiring.measured:
        return [*notes, f"If the extra wires start in |0⟩, {ancillas} says so."]
    if not narrow.document.bits:
        fewer = min(len(a.outputs), len(b.outputs))
    longer = a if len(a.outputs) > len(b.outputs) else b
    outputs = [wire for wire in range(fewer, len(longer.outputs)) if wire not in wiring.discards]
    notes += _are_left_over("A" if longer is a else "B", "output", outputs)
    discard = f"--discard {listed(sorted(wiring.discards.union(range(fewer, more))))}"
    if not inputs:
        return [*notes, f"{discard} traces the extra outputs out."]
    effect = "starts the extra inputs in |0⟩, and traces the extra outputs out"
    return [*notes, f"{ancillas} {discard} {effect}."]


def _are_left_over(name: str, end: str, wires: list[int]) -> list[str]:
    which = f"{end}s {listed(wires)} are" if wires[1:] else f"{end} {listed(wires)} is"
    return [f"{name}'s {which} left over."] if wires else []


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
