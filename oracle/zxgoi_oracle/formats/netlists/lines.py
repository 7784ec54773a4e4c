"""What the formats with one gate on each line share: wires, controls, and errors with a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import TracebackType

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.circuits.operations import Body, Use, Wire

Line = tuple[int, str]  # its number, and its text


def numbered(names: Sequence[str]) -> dict[str, Wire]:
    wires: dict[str, Wire] = {}
    for k, name in enumerate(names):
        if wires.setdefault(name, k) != k:
            raise InvalidInput(f"the wire {name} is named twice")
        if "." in name or "'" in name:
            raise InvalidInput(f"the name of the wire {name} may not hold . or '")
    return wires


def placed(
    name: str, body: Body, own: int, operands: Sequence[tuple[str, bool]], wires: Mapping[str, Wire]
) -> Use:
    """Put a gate on the last `own` operands. Those before are controls, which ask for their bit."""
    controls, names = len(operands) - own, [wire for wire, _ in operands]
    if negated := [wire for wire, bit in operands[controls:] if not bit]:
        raise InvalidInput(f"only a control can be negative, and {negated[0]} is a target")
    if unknown := [wire for wire in names if wire not in wires]:
        raise InvalidInput(f"the wire {unknown[0]} is not declared")
    if len({*names}) < len(names):
        raise InvalidInput(f"{name} is given the same wire twice")
    bits = tuple([bit for _, bit in operands[:controls]])
    return Use(body, tuple([wires[wire] for wire in names]), bits)


class _Placed(InvalidInput):
    pass


class on_line:
    """A context. The innermost line is the one that is named."""

    def __init__(self, number: int) -> None:
        self.number = number

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, _: type | None, error: BaseException | None, __: TracebackType | None
    ) -> None:
        if isinstance(error, InvalidInput) and not isinstance(error, _Placed):
            raise _Placed(f"line {self.number}: {error}") from None
