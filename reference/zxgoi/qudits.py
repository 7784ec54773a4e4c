"""Extension: the spiders and the Fourier gate in dimension d, as exact boxes. ω is e^(2πi/d)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Sized
from fractions import Fraction
from functools import lru_cache
from itertools import product

from zxgoi.diagram import FreshNames
from zxgoi.errors import InvalidInput, counted, require_type
from zxgoi.generators import Generator, PhaseLike, as_edges, as_phase, box
from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import square_root
from zxgoi.tensor import Index, Tensor, as_dimension
from zxgoi.tokens import Edge, accumulate


def qudit_z(
    inputs: Iterable[Edge],
    outputs: Iterable[Edge],
    dimension: int,
    phases: Sequence[PhaseLike] = (),
) -> Generator:
    """Σ_k e^(iα_k) |k…k⟩⟨k…k|. `phases` are α_0…α_(d-1) in units of π, or α_1… if α_0 is 0.

    >>> qudit_z("a", "b", 3, ["1/2", 1])
    box[00: 1, 11: i, 22: -1](a → b)
    """
    dimension = as_dimension(dimension, "a spider")
    require_type(phases, Sized, "the phases of a spider are a list")
    if isinstance(phases, str):
        raise InvalidInput(f"the phases of a spider are a list, not the text {phases!r}")
    if len(phases) not in (0, dimension - 1, dimension):
        raise InvalidInput(
            f"a spider of dimension {dimension} takes {dimension - 1} or {dimension} phases, "
            f"but got {counted(len(phases), 'phase')}"
        )
    inputs, outputs = as_edges(inputs), as_edges(outputs)
    legs = len(inputs + outputs)
    entries: dict[Index, Amplitude] = {}
    for k, phase in enumerate([*[0] * (dimension - len(phases)), *phases]):
        accumulate(entries, (k,) * legs, Amplitude.exp_i_pi(as_phase(phase)))
    return box(inputs, outputs, Tensor(legs, tuple(entries.items()), shape=(dimension,) * legs))


def qudit_x(
    inputs: Iterable[Edge],
    outputs: Iterable[Edge],
    dimension: int,
    phases: Sequence[PhaseLike] = (),
) -> tuple[Generator, ...]:
    """A Z spider with F† on each input and F on each output: one box would have d^legs entries.

    Beyond its gate, an input e continues as `e.in` and an output e as `e.out`.
    """
    inputs, outputs = as_edges(inputs), as_edges(outputs)
    fresh = FreshNames(inputs + outputs)
    above = {edge: fresh(f"{edge}.in") for edge in inputs}
    below = {edge: fresh(f"{edge}.out") for edge in outputs}
    return (
        # It is listed first, so that a sweep fires it before each gate has split every term.
        qudit_z(above.values(), below.values(), dimension, phases),
        *(fourier(edge, above[edge], dimension, inverse=True) for edge in inputs),
        *(fourier(below[edge], edge, dimension) for edge in outputs),
    )


def fourier(top: Edge, bottom: Edge, dimension: int, *, inverse: bool = False) -> Generator:
    """⟨k|F|j⟩ = ω^(jk)/√d, or F† if `inverse`. In dimension 2 it is H."""
    dimension = as_dimension(dimension, "a Fourier gate")
    return box(top, bottom, _fourier(dimension, -1 if inverse else 1))


@lru_cache(maxsize=16)
def _fourier(d: int, sign: int) -> Tensor:
    norm = Amplitude.of(square_root(d)) / d
    powers = [norm * Amplitude.exp_i_pi(Fraction(2 * sign * k, d)) for k in range(d)]
    entries = (((j, k), powers[j * k % d]) for j, k in product(range(d), repeat=2))
    return Tensor(2, tuple(entries), shape=(d, d))
