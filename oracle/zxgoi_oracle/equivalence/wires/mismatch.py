"""Sides whose wires do not match, and what the user can do about that."""

from __future__ import annotations

from zxgoi_oracle.equivalence.side import Side


def have_same_wires(a: Side, b: Side, any_order: bool = False) -> bool:
    """Whether the dimensions agree wire for wire, or for the outputs in `any_order`."""
    if any_order:
        return a.shape[0] == b.shape[0] and sorted(a.shape[1]) == sorted(b.shape[1])
    return a.shape == b.shape


def advice_on_wires(a: Side, b: Side) -> list[str]:
    if (len(a.inputs), len(a.outputs)) != (len(b.inputs), len(b.outputs)):
        if len(a.inputs) != len(b.inputs) and a.known and b.known:
            return ["If the extra qubits start in |0⟩, --ancillas says so."]
        return []
    for end, left, right in zip(("Input", "Output"), a.shape, b.shape, strict=True):
        for wire, (mine, theirs) in enumerate(zip(left, right, strict=True)):
            if mine != theirs:
                return [f"{end} {wire} has dimension {mine} in A, and {theirs} in B."]
    return []
