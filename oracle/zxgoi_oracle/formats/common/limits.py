"""How large an input may be. `docs/formats.md` lists these."""

from __future__ import annotations

from zxgoi.errors import InvalidInput

MAX_FILE_BYTES = 256 << 20
MAX_NESTING = 100
MAX_WIRES = 1_000_000
MAX_GATES = 2_000_000
MAX_ROUNDS = 100_000
MAX_TURNS = 1_000
MAX_MATRIX_QUBITS = 10
MAX_ROTATIONS = 10_000
MAX_ENTRIES = 1 << 20
MAX_TABLE_BITS = 12
MAX_W_LEGS = 1_000
MAX_NUMBER_BITS = 8_192
MAX_SUMMANDS = 1_000
MAX_FORMULA = 800
MAX_DIGITS = 2_400
MAX_POWER_OF_ROOT_TWO = 10_000_000


def require(amount: int, limit: int, what: str) -> None:
    """`what` completes "the limit is 100 …"."""
    if amount > limit:
        raise InvalidInput(f"too large: the limit is {limit:,} {what}")
