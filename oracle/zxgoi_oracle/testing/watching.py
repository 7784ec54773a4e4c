"""`watch_pyzx`: record the rewrites inside PyZX's routines, by wrapping its rules for a while."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import wraps
from inspect import isfunction
from threading import get_ident
from typing import Any
from unittest.mock import patch

from zxgoi_oracle.equivalence.steps.difference import touched
from zxgoi_oracle.equivalence.steps.step import RewriteStep
from zxgoi_oracle.equivalence.steps.trial import Rewrite
from zxgoi_oracle.formats.pyzx.open_graph import OpenGraph
from zxgoi_oracle.formats.pyzx.snapshots import Snapshots, is_pyzx, snapshot
from zxgoi_oracle.testing.rules import loaded_modules, pyzx_rules, rule_modules


@contextmanager
def watch_pyzx() -> Iterator[list[RewriteStep]]:
    """Record each rewrite that PyZX applies in this block, in a list for `equiv_steps`.

    A step is one application of a rule at one match. A rule that rewrites all its matches at once,
    such as `gadget_simp`, makes one step. What a routine such as `to_gh` changes by itself, outside
    any rule, is a step under that routine's name. Each step holds a copy of the whole graph.
    """
    from pyzx.graph.base import BaseGraph

    recorder = _Recorder()
    with ExitStack() as patches:

        def replace(holder: Any, name: str, value: Any) -> None:
            patches.enter_context(patch.object(holder, name, value))

        routines = _routines()
        for name, rule in pyzx_rules().items():
            if not hasattr(rule, "simp_applier") and hasattr(rule, "applier"):
                replace(rule, "applier", recorder.applier(name, rule))
            for method in ("simp", "apply"):
                if hasattr(rule, method):
                    replace(rule, method, recorder.routine(name, getattr(rule, method)))
        # A routine is also known under other names, such as `pyzx.full_reduce`.
        for module in loaded_modules("pyzx"):
            for key, value in list(vars(module).items()):
                if isfunction(value) and value in routines:
                    replace(module, key, recorder.routine(routines[value], value))
        name = "remove_isolated_vertices"
        replace(BaseGraph, name, recorder.routine(name, getattr(BaseGraph, name)))
        try:
            yield recorder.steps
        finally:
            recorder.thread = None  # someone may still hold a wrapper


def _routines() -> dict[Any, str]:
    """The names of PyZX's functions that simplify, and of any that a user has put among them."""
    routines: dict[Any, str] = {}
    for module in rule_modules():
        for name, value in vars(module).items():
            if isfunction(value) and not name.startswith("_"):
                home = value.__module__ or ""
                if home == module.__name__ or not home.startswith("pyzx."):
                    routines.setdefault(value, name)
    return routines


@dataclass
class _Call:
    """A running rule or routine. `last` is its graph as the latest recorded step left it."""

    name: str
    snapshots: Snapshots
    last: OpenGraph
    again: Rewrite
    vertices: tuple[int, ...] | None  # None for a routine


class _Recorder:
    def __init__(self) -> None:
        self.steps: list[RewriteStep] = []
        self.thread: int | None = get_ident()
        self._calls: list[_Call] = []

    def applier(self, name: str, rule: Any) -> Callable[..., Any]:
        """Wrap the function that applies a rule at given vertices."""
        apply, is_match = rule.applier, rule.is_match
        count = 2 if is_pyzx(rule, "RewriteDoubleVertex") else 1

        @wraps(apply)
        def wrapper(g: Any, *arguments: Any) -> Any:
            vertices = arguments[:count]

            def again(other: Any) -> None:
                if set(vertices) <= set(other.vertices()) and is_match(other, *vertices):
                    apply(other, *arguments)

            return self._recorded(name, g, lambda: apply(g, *arguments), again, vertices)

        return wrapper

    def routine(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        """Wrap a function that takes a graph, and may call rules and other routines."""

        @wraps(function)
        def wrapper(*arguments: Any, **keywords: Any) -> Any:
            g = arguments[0] if arguments else next(filter(is_pyzx, keywords.values()), None)

            def on(other: Any) -> Any:
                named = {key: other if x is g else x for key, x in keywords.items()}
                return function(*(other if x is g else x for x in arguments), **named)

            return self._recorded(name, g, lambda: on(g), on, None) if is_pyzx(g) else on(g)

        return wrapper

    def _recorded(
        self,
        name: str,
        g: Any,
        run: Callable[[], Any],
        again: Rewrite,
        vertices: tuple[int, ...] | None,
    ) -> Any:
        # Halfway through a rule the map may be anything, so nothing is recorded there.
        in_a_rule = bool(self._calls) and self._calls[-1].vertices is not None
        if self.thread != get_ident() or in_a_rule:
            return run()
        caller = next((call for call in reversed(self._calls) if call.snapshots.graph is g), None)
        snapshots = caller.snapshots if caller else Snapshots(g)
        start = snapshots.take()
        if caller:
            self._add(caller, start)
        self._calls.append(call := _Call(name, snapshots, start, again, vertices))
        try:
            result = run()
        finally:
            self._calls.pop()
        self._add(call, snapshots.take())
        if caller:
            caller.last = call.last
        if is_pyzx(result) and result is not g:  # as from `teleport_reduce`
            self.steps.append(RewriteStep(name, (), start, snapshot(result), again))
        return result

    def _add(self, call: _Call, now: OpenGraph) -> None:
        """Record what the call has changed since its last step, if anything."""
        if now != call.last:
            vertices = call.vertices or sorted(touched(call.last, now) & call.last.nodes.keys())
            self.steps.append(RewriteStep(call.name, tuple(vertices), call.last, now, call.again))
        call.last = now
