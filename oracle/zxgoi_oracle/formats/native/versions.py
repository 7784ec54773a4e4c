"""What version 2 of zxgoi's files adds beside dimensions, and how a version is checked."""

from __future__ import annotations

from functools import lru_cache
from math import isqrt

from zxgoi.numbers.amplitude import Amplitude
from zxgoi.numbers.cyclotomic import Cyclotomic
from zxgoi.numbers.printing import join, scaled, surd_text
from zxgoi.tensor import MAX_DIMENSION
from zxgoi.tokens import State
from zxgoi_oracle.formats.common.json_tree import Node

_MAX_SUMMANDS = 64  # the test for a square root takes their number squared


def read_version(node: Node) -> int:
    if (version := node.integer()) not in (1, 2):
        node.fail(f"this release reads format versions 1 and 2, not {version}")
    return version


@lru_cache(maxsize=1 << 12)
def with_roots(value: Amplitude) -> str:
    """A value with √3 and the like, which a reader of version 1 does not know.

    >>> from zxgoi import parse_amplitude
    >>> str(parse_amplitude("1/√3")), with_roots(parse_amplitude("1/√3"))
    ('(-i+2e^(iπ/6))/3', '1/√3')
    """
    number = None if value.variables else value.number()
    if not isinstance(number, Cyclotomic) or not 1 < len(number.terms) <= _MAX_SUMMANDS:
        return str(value)
    if number.order.bit_count() == 1:  # the angles of most qubit diagrams give no root but √2
        return str(value)
    square = number * number.conjugate()
    if square.order > 1:
        return str(value)
    whole = square.terms[0] * square.denominator
    n = next((n for n in range(1, MAX_DIMENSION + 1) if isqrt(whole * n) ** 2 == whole * n), 1)
    return (n > 2 and surd_text(number, n)) or str(value)


def state_with_roots(state: State) -> str:
    terms = sorted(state.items())
    return join((scaled(with_roots(c), "".join(map(repr, term)), " ") for term, c in terms), " ")
