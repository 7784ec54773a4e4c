"""Whether a loop on a measurement has ended on every run. The engine works that out."""

from __future__ import annotations

import math
from collections.abc import Sequence

from zxgoi.errors import InvalidInput, counted
from zxgoi_oracle.formats.circuits.gate_list import GateList, Step
from zxgoi_oracle.formats.circuits.logic import Bit, Signal
from zxgoi_oracle.formats.circuits.operations import ZERO, Body, Operation, Wire
from zxgoi_oracle.formats.common.context import DEFAULT_TURNS, Context

_NEGLIGIBLE = 1e-12
_HADAMARD = Body([Operation("hadamard", ZERO, (0,))])


def has_ended(
    looping: Signal, steps: Sequence[Step], prepared: set[Wire], turns: int, context: Context
) -> bool:
    """Whether no run is still in a loop after `turns`. Refuses the loop if it has had enough."""
    most = DEFAULT_TURNS if (given := context.options.get("turns")) is None else given
    if turns < most and turns.bit_count() > 1:
        return False  # each check evaluates all turns so far, and a needless turn does no harm
    mean, inputs, exact = _chance(looping, steps, prepared)
    if mean == 0 and exact:
        return True
    # No input has more than 2^inputs times the mean probability.
    if mean is not None and not exact and mean <= math.ldexp(_NEGLIGIBLE, -inputs):
        context.rounding += 2 * math.ldexp(mean, inputs)
        context.assume(
            f"with rounded angles, a loop has ended once its probability is below {_NEGLIGIBLE}"
        )
        return True
    if turns < most:
        return False
    how = "for some values of the variables" if mean is None else f"with probability {mean:.2g}"
    raise InvalidInput(
        "a while loop that depends on a measurement is read only if every run leaves it within "
        f"--turns N; a run on a random input is still in it after {counted(turns, 'turn')} {how}"
    )


def _chance(
    bit: Signal, steps: Sequence[Step], prepared: set[Wire]
) -> tuple[float | None, int, bool]:
    """Return the probability that a bit is 1, how many inputs bear on it, and if it is exact.

    The input is the maximally mixed state, so the probability is 0 only if it is on every input.
    It is None if it depends on variables.
    """
    from zxgoi_oracle.engine.evaluation import evaluate  # most programs have no such loop

    kept, wires = _light_cone(bit, steps)
    inputs = sorted(wires - prepared)
    mixing = [Step("gate", (wire,), _HADAMARD) for wire in inputs]
    mixing += (Step("measure", (wire,), outcome=Signal("outcome")) for wire in inputs)
    ends = [Step("discard", (wire,)) for wire in sorted(wires)]
    names = [f"q{wire}" for wire in range(max(wires) + 1)]
    circuit = GateList(
        names, [*mixing, *kept, *ends], (), frozenset(range(len(names))), ["bit"], [bit]
    )
    result = evaluate(circuit.build(), output="1", mixed=True)
    values = [*result.entries.values()]
    if any(value.variables for value in values):
        return None, len(inputs), result.exact
    # An exact probability may be too small for a double, but it is not 0.
    mean = max(abs(complex(values[0])), 1e-300) if values else 0.0
    return mean, len(inputs), result.exact


def _light_cone(bit: Signal, steps: Sequence[Step]) -> tuple[list[Step], set[Wire]]:
    """Return the steps that can bear on a bit, and their wires."""
    signals: set[Signal] = set()
    wires: set[Wire] = set()

    def need(start: Bit) -> None:
        waiting = [start] if isinstance(start, Signal) else []
        while waiting:
            if (signal := waiting.pop()) not in signals:
                signals.add(signal)
                waiting += signal.inputs

    need(bit)
    kept = []
    for step in reversed(steps):
        if step.outcome in signals or step.kind == "select" or not wires.isdisjoint(step.wires):
            kept.append(step._replace(bit=None))
            wires.update(step.wires)
            need(step.when)
    return kept[::-1], wires
