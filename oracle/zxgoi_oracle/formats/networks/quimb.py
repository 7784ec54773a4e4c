"""A live quimb tensor network. quimb itself is not imported."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from zxgoi.diagram import Diagram
from zxgoi.errors import InvalidInput
from zxgoi.numbers.amplitude import Amplitude
from zxgoi_oracle.formats.networks.tensors import Operand, as_array, network

_MAX_EXPONENT = 100_000


def from_quimb(
    source: Any, *, outputs: Iterable[str] | None = None, inputs: Iterable[str] = ()
) -> Diagram:
    """The diagram of a `TensorNetwork` or a `Tensor`, with entries as `from_einsum` takes them.

    By default the outputs are the indices that occur once, in the order of `outer_inds()`, but
    for those named in `inputs`. Every other index is summed over, however many tensors share it.
    """
    tensors = getattr(source, "tensors", [source])
    operands = [
        Operand(", ".join(map(str, t.tags)) or f"tensor {number}", as_array(t.data), t.inds)
        for number, t in enumerate(tensors)
    ]
    inputs = _listed(inputs)
    if outputs is None:
        # After a reindexing, quimb's order is not the one in which the indices occur.
        outer = source.outer_inds() if hasattr(source, "outer_inds") else source.inds
        counts = Counter(label for t in tensors for label in t.inds)
        outputs = (label for label in outer if counts[label] == 1 and label not in inputs)
    diagram = network(operands, [*_listed(outputs), *inputs], inputs)
    return replace(diagram, scalar=_power_of_ten(float(getattr(source, "exponent", 0))))


def _listed(labels: Iterable[str]) -> list[str]:
    return [labels] if isinstance(labels, str) else list(labels)


def _power_of_ten(exponent: float) -> Amplitude:
    """quimb keeps such a factor aside, as it may be more than a double holds."""
    if not abs(exponent) <= _MAX_EXPONENT:
        raise InvalidInput(f"the network's exponent is {exponent}; the limit is ±{_MAX_EXPONENT:,}")
    whole, rest = divmod(exponent, 1)
    return Amplitude.of(10**rest if rest else 1) * Fraction(10) ** int(whole)
