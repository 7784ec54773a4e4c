"""PyZX's rule objects: finding them, and applying one that cannot run on a whole graph."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from inspect import signature
from itertools import permutations
from types import ModuleType
from typing import Any

from zxgoi.errors import InvalidInput
from zxgoi_oracle.formats.pyzx.snapshots import is_pyzx

_MODULES = ("pyzx.simplify", "pyzx.hsimplify", "pyzx.ft_simplify")


def rule_modules() -> list[ModuleType]:
    """Import the modules in which PyZX defines its rules and its routines of simplification."""
    return [import_module(name) for name in _MODULES]


def pyzx_rules() -> dict[str, Any]:
    """PyZX's rule objects by name: those of ZX, those of ZH, and the fault-equivalent ones."""
    members = (member for module in rule_modules() for member in vars(module).items())
    return {name: value for name, value in members if is_pyzx(value, "Rewrite")}


def loaded_modules(package: str) -> Iterator[ModuleType]:
    return (m for name, m in list(sys.modules.items()) if name.partition(".")[0] == package)


@dataclass(frozen=True)
class AtOneMatch:
    """The rewrite that `at_one_match` returns."""

    rule: Any

    def __call__(self, g: Any) -> bool:
        return any(self.rule.apply(g, *vertices) for vertices in self.candidates(g))

    def candidates(self, g: Any) -> Iterator[tuple[Any, ...]]:
        """The matches, from the highest vertex down: a graph's numbering is random already."""
        count = len(signature(self.rule.is_match).parameters) - 1
        vertices = sorted(g.vertices(), reverse=True)
        if count == 1:
            return ((v,) for v in vertices if self.rule.is_match(g, v))
        pairs = (pair for pair in permutations(vertices, 2) if g.connected(*pair))
        return (pair for pair in pairs if self.rule.is_match(g, *pair))


def at_one_match(rule: Any) -> AtOneMatch:
    """Make a rewrite that applies one of PyZX's rules once, at a vertex or edge that it matches.

    This is for rules that never end on a whole graph, such as `color_change_rewrite`, and for
    testing a rule's `apply`, which may match more than its `simp` does.
    """
    if not _takes_vertices(rule):
        raise InvalidInput("at_one_match takes one of PyZX's rules on one vertex or on two")
    return AtOneMatch(rule)


def is_by_hand(rule: Any) -> bool:
    """Is it a rule of PyZX that can only be applied at given vertices?"""
    return _takes_vertices(rule) and not hasattr(rule, "find_all_matches")


def _takes_vertices(rule: Any) -> bool:
    return (
        is_pyzx(rule, "Rewrite") and hasattr(rule, "is_match") and not hasattr(rule, "simp_applier")
    )
