"""Faults for the sums: each changes a few characters in the source of one function."""

import inspect
import textwrap
from contextlib import contextmanager

from zxgoi_oracle.engine.pathsum import build, clifford
from zxgoi_oracle.engine.pathsum.pathsum import PathSum
from zxgoi_oracle.engine.pathsum.polynomial import Polynomial

FAULTS = {
    "quarter turned the wrong way": (clifford._sum_out, "quarters(-1,", "quarters(1,"),
    "quarter without its eighth": (clifford._sum_out, "s.quarter // 2", "0"),
    "equation without its constant": (clifford._sum_out, "near | count >> 1", "near"),
    "no carry in a parity": (PathSum.turn_by_quarters, "self.high ^= self.low & form", "pass"),
    "negated row keeps its angle": (PathSum._settle_row, "form ^ 1, -angle", "form ^ 1, angle"),
    "x·x dropped": (PathSum.substitute, "else near & linear", "else 0"),
    "conjugate keeps its quarters": (
        build._multiply,
        "high ^ low if conjugate else high",
        "high",
    ),
    "parity lifted with +2": (Polynomial._lift, "angle * -2", "angle * 2"),
}


@contextmanager
def planted(name):
    function, old, new = FAULTS[name]
    source, scope = textwrap.dedent(inspect.getsource(function)), {}
    assert source.count(old) == 1
    exec("from __future__ import annotations\n" + source.replace(old, new), {}, scope)
    code, function.__code__ = function.__code__, scope[function.__name__].__code__
    try:
        yield
    finally:
        function.__code__ = code
