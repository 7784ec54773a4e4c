"""Amazon Braket's gate with a given matrix: `#pragma braket unitary([[0, 1], [1, 0]]) q`."""

from __future__ import annotations

import math
import re

from zxgoi.errors import counted
from zxgoi_oracle.formats.circuits.operations import Body
from zxgoi_oracle.formats.circuits.radians import literal
from zxgoi_oracle.formats.common.context import Context
from zxgoi_oracle.formats.common.decimals import DECIMAL, magnitude
from zxgoi_oracle.formats.qasm.tokens import Tokens


def unitary(tokens: Tokens, context: Context) -> tuple[Body, int]:
    """Parse a matrix in round brackets. Return its gate, and how many qubits that acts on."""
    from zxgoi_oracle.formats.circuits.unitaries import from_matrix  # NumPy is slow to load

    at, errors = tokens.at, list[float]()

    def summand() -> complex:
        sign = -1 if tokens.peek() == "-" else 1
        if tokens.peek() in ("+", "-"):
            tokens.take()
        if not re.fullmatch(DECIMAL, tokens.peek()):
            tokens.unexpected("a number")
        number = tokens.within(tokens.at, literal, tokens.take(), context)
        errors.append(number.error)
        return sign * magnitude(number.approximately()) * (1j if tokens.accept("im") else 1)

    def entry() -> complex:
        return summand() + (summand() if tokens.peek() in ("+", "-") else 0)

    def row() -> list[complex]:
        tokens.expect("[")
        return tokens.listed(entry, "]")

    tokens.expect("(")
    tokens.expect("[")
    rows = tokens.listed(row, "]")
    tokens.expect(")")
    if any(len(entries) != len(rows) for entries in rows):
        tokens.fail(f"the matrix has {counted(len(rows), 'row')}, and is not square", at)
    body = tokens.within(at, from_matrix, rows, context, math.hypot(*errors))
    return body, len(rows).bit_length() - 1
