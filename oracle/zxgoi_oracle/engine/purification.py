"""A mixed map from its purification, which has half as many wires as the doubled diagram."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from zxgoi.diagram import Diagram
from zxgoi.linear_map import Fixed, LinearMap
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.tokens import accumulate
from zxgoi_checks.purification import purified
from zxgoi_oracle.engine.limits import Limits
from zxgoi_oracle.engine.result import Key

_PER_PRODUCT = 256  # terms that a table handles while two amplitudes are multiplied


def squared(
    diagram: Diagram, fixed: Fixed, pure_map: Callable[[Diagram, Fixed], LinearMap], limits: Limits
) -> dict[Key, Amplitude]:
    """Return the entries of ρ ↦ Σ_g ⟨g|D·ρ·D†|g⟩, where g are the bits of the grounded wires."""
    kept, pure = len(diagram.outputs), purified(diagram)

    def half(bits: Fixed) -> dict[str, list[tuple[str, str, Amplitude]]]:
        entries, groups = pure_map(pure, bits).entries, defaultdict(list)
        limits.require(len(entries) * _PER_PRODUCT)
        for (out, into), value in entries.items():
            groups[out[kept:]].append((out[:kept], into, value))
        return groups

    ket, bra = ({end: (bits[k],) for end, bits in fixed.items()} for k in (0, 1))
    kets = half(ket)
    bras = kets if bra == ket else half(bra)
    products = sum(len(group) * len(bras.get(g, ())) for g, group in kets.items())
    limits.require(products * _PER_PRODUCT)
    entries: dict[Key, Amplitude] = {}
    for g, group in kets.items():
        for out2, into2, other in bras.get(g, ()):
            limits.check()
            conjugate = other.conjugate()
            for out, into, value in group:
                accumulate(entries, (f"{out}|{out2}", f"{into}|{into2}"), value * conjugate)
    return dict(sorted(entries.items()))
