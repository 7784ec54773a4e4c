"""The rotations of `.qc` files, on which Feynman and QCViewer disagree.

Feynman writes `Rz(pi*3/2²)` or radians. QCViewer writes `RZ(3 pi/4)` or a multiple of π. Both mean
diag(1, e^(iθ)) by that. Feynman's `Rx` and `Ry` are the same gate in another basis, and QCViewer
simulates `RX(θ)` as e^(−iθX).
"""

from __future__ import annotations

import re
from fractions import Fraction

from zxgoi.errors import InvalidInput
from zxgoi.numbers.phase import Phase
from zxgoi_oracle.formats.circuits.functions import require_bits
from zxgoi_oracle.formats.circuits.gates import GATES, Gate
from zxgoi_oracle.formats.circuits.operations import Body, Sketch, Wire
from zxgoi_oracle.formats.circuits.radians import PI, Real, literal
from zxgoi_oracle.formats.common.context import Context, Dialect
from zxgoi_oracle.formats.common.decimals import DECIMAL

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_ANGLE = re.compile(
    rf"""([-+]?) (?: ([0-9]{{0,99}}) pi (?:\*(-?[0-9]{{1,99}}))? (?:/(2\^)?([0-9]{{1,9}}))?
    | ({DECIMAL}) )""",
    re.VERBOSE,
)
_ONLY_IN_QCVIEWER = re.compile(r"^\.ol\b|\bR[XYZ]\(-?[0-9]+ pi/", re.MULTILINE)


def _y_phase(c: Sketch, theta: Phase, q: Wire) -> None:
    GATES["ry"].build(c, theta, q)
    c.phase(theta / 2)


_OF_FEYNMAN = {"rz": GATES["p"], "rx": Gate(1, 1, Sketch.x_phase), "ry": Gate(1, 1, _y_phase)}


def writer_of(text: str, context: Context) -> Dialect | None:
    """Return the tool whose rotations a file has, if the user or the file says so."""
    found: Dialect | None = "qcviewer" if _ONLY_IN_QCVIEWER.search(text) else None
    return context.dialect("feynman", "qcviewer") or found


def rotation(spelling: str, text: str, writer: Dialect | None, context: Context) -> Body:
    name, (angle, is_plain) = spelling.lower(), _angle(text, context)
    chosen = context.dialect("feynman", "qcviewer")
    if not chosen and not spelling.isupper():  # QCViewer knows only capitals
        writer = "feynman"
    if writer == "qcviewer":
        angle = angle * PI if is_plain else angle
        if name == "rz":
            return GATES["p"].body([angle], context)
        if not chosen:
            context.assume(
                "RX(θ) is e^(−iθX), as QCViewer simulates it, and RY alike; "
                "with --dialect feynman they turn by θ"
            )
        return GATES[name].body([angle + angle], context)
    if writer is None and (is_plain or name != "rz"):
        context.assume(
            "a rotation is Feynman's, and a plain number counts radians; QCViewer counts in π "
            "and turns RX and RY twice as far, which --dialect qcviewer reads"
        )
    if name == "ry":
        context.assume("Ry(θ) is e^(iθ/2)·e^(−iθY/2); Feynman's own verifiers disagree on it")
    return _OF_FEYNMAN[name].body([angle], context)


def _angle(text: str, context: Context) -> tuple[Real, bool]:
    """Return an angle, and whether it is a plain number."""
    plain = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text.replace(" ", ""))
    found = _ANGLE.fullmatch(plain.translate(str.maketrans(_SUPERSCRIPTS, "0123456789")))
    if found is None:
        raise InvalidInput(f"expected an angle such as 0.3 or 3pi/2^4, found {text[:30]!r}")
    sign, before, after, dyadic, bottom, number = found.groups()
    if dyadic:
        require_bits(int(bottom))
    divisor = Real.of(2 ** int(bottom) if dyadic else int(bottom or 1))
    top = Real.of(Fraction(before or 1) * int(after or 1))
    size = literal(number, context) if number else top * PI / divisor
    return (-size if sign == "-" else size), bool(number)
