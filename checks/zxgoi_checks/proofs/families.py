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

from zxgoi_checks.proofs import local
from zxgoi_checks.proofs.equations import Setting
from zxgoi_checks.proofs.local import Recipe
from zxgoi_checks.proofs.obligation import Discharge, Obligation
from zxgoi_checks.workers import Mapper, Progress


@dataclass(frozen=True)
class Family:
    about: str
    scope: str  # may hold {arity} and {box_arity}
    recipes: Callable[[Setting], Iterator[Recipe]]

    def scope_at(self, arity: int) -> str:
        return self.scope.format(arity=arity, box_arity=arity - 1)


_LEGS = "spiders of up to {arity} legs, boxes of up to {box_arity}"

FAMILIES: Mapping[str, Family] = {
    "algebra": Family(
        "The symbolic algebra agrees with the exact one.", "all bits and angles", local.algebra
    ),
    "rules": Family("Each rule agrees with its generator's matrix.", _LEGS, local.rules),
    "step-law": Family(
        "So does a diffusion with the collisions that follow it.", _LEGS, local.step_law
    ),
    "cpm-rules": Family(
        "Each mixed step agrees with the pure steps on CPM(D).", _LEGS, local.cpm_rules
    ),
    "critical-pairs": Family(
        "Two steps in one term commute, on the machine itself.",
        "one or two generators with up to {arity} edges in all; boxes of up to {box_arity} legs",
        local.critical_pairs,
    ),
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
