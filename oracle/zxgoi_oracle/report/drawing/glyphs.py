"""What stands for each generator: a shape, the text in it, and its size."""

from __future__ import annotations

import re
from typing import NamedTuple

from zxgoi.generators import SPIDERS, Generator, Kind
from zxgoi.numbers.phase import Phase
from zxgoi.numbers.printing import NAME
from zxgoi.qudits import fourier
from zxgoi.tensor import Tensor
from zxgoi_oracle.formats.native.versions import with_roots

CHARACTER = 6.7  # the width of one, in the pictures' fixed-width font

_LONGEST = 12
_RADII = {"H": 7, "cup": 3, "cap": 3, "ground": 9, "W": 10}


class Glyph(NamedTuple):
    shape: str  # a kind, or for a box of a known sort: H-box, Z-box or W
    text: str
    radius: float

    @property
    def half_width(self) -> float:
        return max(self.radius, len(self.text) * CHARACTER / 2 + 5)


def shortened(text: str, longest: int = _LONGEST) -> str:
    """The middle goes, as numbered names differ at their end."""
    head = longest // 3
    return text if len(text) <= longest else f"{text[:head]}…{text[head + 1 - longest :]}"


def glyph(g: Generator, longest: int = _LONGEST) -> Glyph:
    shape, text = str(g.kind), ""
    if g.kind in SPIDERS and g.phase:
        text = _angle(g.phase)
    elif g.tensor is not None:
        shape, text = _box(g.tensor) if set(g.tensor.shape) <= {2} else _qudit_box(g.tensor)
    return Glyph(shape, shortened(text, longest), _RADII.get(shape, 11))


def _angle(phase: Phase) -> str:
    """The phase in radians. A variable counts in units of π, as in the amplitudes beside it.

    >>> from zxgoi import parse_phase
    >>> [_angle(parse_phase(text)) for text in ("1/4", "a", "a/2 - b + 1/4")]
    ['π/4', 'π·a', 'π(a/2-b+1/4)']
    """
    if not phase.variables:
        return str(phase)
    symbolic = str(Phase(tuple(term for term in phase.terms if term[0])))
    constant = phase.constant if phase.exact else float(phase.constant)
    text = f"{symbolic}+{constant}" if constant else symbolic
    return ("" if phase.exact else "~") + (
        f"π·{text}" if re.fullmatch(NAME, text) else f"π({text})"
    )


def _box(tensor: Tensor) -> tuple[str, str]:
    value = tensor[(1,) * tensor.legs]
    if tensor.legs and tensor == Tensor.h_box(tensor.legs, value):
        return "H-box", str(value)
    if tensor.legs and tensor == Tensor.z_box(tensor.legs, value):
        return "Z-box", str(value)
    if len(tensor.entries) == tensor.legs > 0 and tensor == Tensor.w(tensor.legs):
        return "W", ""
    return Kind.BOX.value, "T" if tensor.legs else str(value)


def _qudit_box(tensor: Tensor) -> tuple[str, str]:
    """Spiders and Fourier gates look like the boxes on qubits that they extend."""
    d = tensor.shape[0]
    if set(tensor.shape) == {d} and not tensor.default:
        first, *rest = diagonal = [tensor[(k,) * tensor.legs] for k in range(d)]
        if first == 1 and len(tensor.entries) == sum(map(bool, diagonal)):
            return "Z-box", ",".join(map(with_roots, rest)) if any(v != 1 for v in rest) else ""
        if tensor.legs == 2 and len(tensor.entries) == d * d:
            for text, inverse in (("F", False), ("F†", True)):
                if tensor == fourier("a", "b", d, inverse=inverse).tensor:
                    return "H-box", text
    return Kind.BOX.value, "T"
