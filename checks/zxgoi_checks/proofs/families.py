"""The obligations, in the families that the ledger names."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import z3

from zxgoi_checks.proofs import commutation, general, local
from zxgoi_checks.proofs.local import Recipe, Setting
from zxgoi_checks.proofs.obligation import Discharge, Obligation
from zxgoi_checks.workers import Mapper, Progress


@dataclass(frozen=True)
class Family:
    about: str
    scope: str  # may hold {arity} and {box_arity}
    recipes: Callable[[Setting], Iterator[Recipe]]

    def scope_at(self, arity: int) -> str:
        return self.scope.format(arity=arity, box_arity=arity - 1)


def _general(about: str, obligations: Callable[[], Iterator[Obligation]]) -> Family:
    def recipes(_: Setting) -> Iterator[Recipe]:
        return ((o.name, partial(lambda built: built, o)) for o in obligations())

    return Family(about, "all diagrams", recipes)


_LEGS = "spiders of up to {arity} legs, boxes of up to {box_arity}"

FAMILIES: Mapping[str, Family] = {
    "algebra": Family(
        "The symbolic algebra agrees with the exact one.", "all bits and angles", local.algebra
    ),
    "rules": Family("Each rule agrees with its generator's matrix.", _LEGS, local.rules),
    "step-law": Family(
        "A diffusion and its collisions follow the step law.", _LEGS, local.step_law
    ),
    "counting-law": Family(
        "They follow its token counts on crowded edges too. Evaluation settles these goals.",
        "up to 3 legs, and 2 tokens each way on an edge",
        local.counting_law,
    ),
    "cpm-rules": Family(
        "Each mixed step agrees with the pure steps on CPM(D).", _LEGS, local.cpm_rules
    ),
    "critical-pairs": Family(
        "Two steps in one term commute, on the machine itself.",
        "one or two generators with up to {arity} edges in all; boxes of up to {box_arity} legs",
        local.critical_pairs,
    ),
    "potential": _general("A step keeps the polarity of cycles.", general.potential),
    "heights": _general(
        "A step keeps the height certificate, and visits a new generator.", general.heights
    ),
    "descent": _general("In a balanced term, heights rise towards a ceiling.", general.descent),
    "origin": _general("Each visited node has a trail back to the start.", general.origin),
    "commutation": _general("Two steps in one term commute.", commutation.commutation),
    "region": _general("A step keeps the value of the unvisited region.", general.region),
    "wire-start": _general(
        "The first step from a wire gives admissible terms.", general.wire_start
    ),
    "doubling": _general("The mixed step law is the pure one, twice.", general.doubling),
}


class Result(NamedTuple):
    family: str
    discharge: Discharge
    smt2: str | None


def solver_version() -> str:
    return f"z3 {z3.get_version_string()}"


def discharge(
    families: Sequence[str],
    setting: Setting,
    *,
    seconds: float = 60,
    export: bool = False,
    mapper: Mapper = map,
    progress: Progress = lambda *_: None,
) -> Iterator[Result]:
    """Each obligation of the families, in order. z3 has `seconds` for each of its goals."""
    tasks = [(family, name) for family in families for name in _recipes(family, setting)]
    for done, result in enumerate(mapper(partial(_one, setting, seconds, export), tasks), 1):
        progress(done, len(tasks), f"z3, {result.family}")
        yield result


@cache
def _recipes(family: str, setting: Setting) -> dict[str, Callable[[], Obligation]]:
    return dict(FAMILIES[family].recipes(setting))


def _one(setting: Setting, seconds: float, export: bool, task: tuple[str, str]) -> Result:
    family, name = task
    with _interrupt_deferred():
        obligation = _recipes(family, setting)[name]()
        result = Result(
            family, obligation.discharge(seconds), obligation.smt2() if export else None
        )
        del obligation
    return result


@contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Ctrl-C waits for the end of the block. Within the finaliser of a z3 term it would be lost."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    pressed: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed:
        raise KeyboardInterrupt
